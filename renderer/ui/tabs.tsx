import { Tabs as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { Badge } from './badge.tsx';
import { formatCount } from './format.ts';

interface TabsProps<Id extends string> {
  label: string;
  /** Only the chosen tab's content is mounted. */
  tabs: { id: Id; label: string; count?: number; content: ReactNode }[];
  /** Pass both to control the tab from outside. */
  value?: Id;
  onChange?(id: Id): void;
  /** Shown at the right of the tab bar. */
  actions?: ReactNode;
}

export function Tabs<Id extends string>({ label, tabs, value, onChange, actions }: TabsProps<Id>): ReactElement {
  return (
    <Radix.Root
      className="tabs fill"
      defaultValue={tabs[0]?.id}
      value={value}
      onValueChange={(id) => onChange?.(id as Id)}
    >
      <div className="tabs-bar row">
        <Radix.List className="tabs-list fill" aria-label={label}>
          {tabs.map((tab) => (
            <Radix.Trigger key={tab.id} className="tab" value={tab.id}>
              {tab.label}
              {!!tab.count && <Badge>{formatCount(tab.count)}</Badge>}
            </Radix.Trigger>
          ))}
        </Radix.List>
        {actions}
      </div>
      {tabs.map((tab) => (
        <Radix.Content key={tab.id} className="tab-panel scroll" value={tab.id}>
          {tab.content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
