import { type ReactElement, type ReactNode, useRef } from 'react';
import type { Source, SupplierSettings } from '../../../../shared/model/supplier.ts';
import { Segmented } from '../../../ui/fields.tsx';
import { Tabs } from '../../../ui/tabs.tsx';
import { KIND_LABELS } from '../labels.ts';
import { DoubtFields } from './doubt-fields.tsx';
import { asKind, suggestedName } from './draft.ts';
import { type FieldGroup, within } from './field-group.ts';
import { FurtherAddresses } from './further-addresses.tsx';
import { NumberField, PathField, TextField } from './inputs.tsx';
import { AddressFields, AdvancedPullFields } from './pull-fields.tsx';
import { AdvancedReceiverFields, ReceiverFields, RecoveryFields } from './push-fields.tsx';
import { ReadingFields } from './reading-fields.tsx';
import { RuleSettingsEditor } from './rule-settings-editor.tsx';

export type FormTab = 'Connection' | 'More addresses' | 'Advanced' | 'Recovery' | 'Reading' | 'Health' | 'Rules';

interface FormTabsProps {
  scope: FieldGroup<SupplierSettings>;
  supplierId?: string;
  tab: FormTab;
  onTab(tab: FormTab): void;
}

/** The tab that shows the field at a path. */
export function tabOf(path: string): FormTab {
  if (path.startsWith('doubtAfter')) return 'Health';
  if (path.startsWith('addresses')) return 'More addresses';
  if (path.startsWith('source.snapshot')) return 'Recovery';
  if (
    /^source\.(?:headers|body|contentType|tls|proxy|action|fullPullSeconds|requestsPerMinute|allow|replyAs)/.test(path)
  )
    return 'Advanced';
  return /^(?:name|source)/.test(path) ? 'Connection' : 'Reading';
}

function sourceTabs(scope: FieldGroup<SupplierSettings>, supplierId?: string): Partial<Record<FormTab, ReactNode>> {
  const { source } = scope.value;
  if (source.kind === 'file') return {};
  if (source.kind === 'folder') {
    const folder = within(scope, 'source', source);
    return {
      Connection: (
        <>
          <PathField
            scope={folder}
            name="path"
            label="Folder"
            hint="New and changed .xml, .json and .gz files are applied by name, and left in place."
            folder
            required
          />
          <NumberField scope={folder} name="intervalSeconds" label="Look every (seconds)" placeholder="5" />
        </>
      ),
    };
  }
  if (source.kind === 'push') {
    const push = within(scope, 'source', source);
    return {
      Connection: <ReceiverFields scope={push} />,
      Advanced: <AdvancedReceiverFields scope={push} />,
      Recovery: <RecoveryFields scope={push} supplierId={supplierId} />,
    };
  }
  const pull = within(scope, 'source', source);
  return {
    Connection: <AddressFields scope={pull} supplierId={supplierId} />,
    Advanced: <AdvancedPullFields scope={pull} />,
  };
}

export function FormTabs({ scope, supplierId, tab, onTab }: FormTabsProps): ReactElement {
  const { source, addresses, rules } = scope.value;
  const { Connection, ...others } = sourceTabs(scope, supplierId);
  const kinds = (Object.keys(KIND_LABELS) as Source['kind'][]).filter((kind) => kind !== 'file');
  const setAside = useRef<Partial<Record<Source['kind'], Source>>>({});

  /** Switching to another kind and back keeps the values, such as a push supplier's port. */
  function changeKind(kind: Source['kind']): void {
    setAside.current[source.kind] = source;
    const staysPulled = 'url' in source && (kind === 'http' || kind === 'soap');
    scope.set({ source: (!staysPulled && setAside.current[kind]) || asKind(source, kind) });
  }

  const contents = {
    ...(source.kind !== 'file' && {
      Connection: (
        <>
          <Segmented
            label="How it delivers"
            value={source.kind}
            options={kinds.map((value) => ({ value, label: KIND_LABELS[value] }))}
            onChange={changeKind}
          />
          <TextField scope={scope} name="name" label="Name" placeholder={suggestedName(scope.value)} required />
          {Connection}
        </>
      ),
      'More addresses': <FurtherAddresses scope={scope} />,
    }),
    ...others,
    Reading: <ReadingFields scope={scope} />,
    ...(source.kind !== 'file' && { Health: <DoubtFields scope={scope} /> }),
    Rules: <RuleSettingsEditor value={rules} onChange={(value) => scope.set({ rules: value })} />,
  };
  const tabs = Object.entries(contents).map(([label, content]) => ({
    id: label as FormTab,
    label: label === 'More addresses' && addresses?.length ? `${label} (${addresses.length})` : label,
    content: <div className="supplier-fields stack">{content}</div>,
  }));
  return <Tabs label="Settings of the supplier" tabs={tabs} value={tab} onChange={onTab} />;
}
