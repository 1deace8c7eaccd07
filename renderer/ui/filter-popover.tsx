import './filters.css';
import { ChevronDown } from 'lucide-react';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { Button } from './button.tsx';
import { Popover } from './popover.tsx';

interface FilterPopoverProps {
  label: string;
  /** What is chosen, unless that is the default. */
  choice: string | undefined;
  /** The button beside Reset. */
  action: ComponentProps<typeof Button>;
  onReset(): void;
  /** Pass both to control it from outside. */
  open?: boolean;
  onOpenChange?(open: boolean): void;
  children: ReactNode;
}

export function FilterPopover({
  label,
  choice,
  action,
  onReset,
  children,
  ...state
}: FilterPopoverProps): ReactElement {
  const isUsual = choice === undefined;
  const trigger = (
    <Button className="facet-button" variant="ghost" data-active={!isUsual}>
      <span className="truncate">{isUsual ? label : `${label}: ${choice}`}</span>
      <ChevronDown size={13} aria-hidden />
    </Button>
  );
  return (
    <Popover label={label} className="facet" trigger={trigger} {...state}>
      {children}
      <div className="facet-actions">
        <Button size="small" variant="ghost" {...action} />
        <Button size="small" variant="ghost" disabled={isUsual} onClick={onReset}>
          Reset
        </Button>
      </div>
    </Popover>
  );
}
