import { CalendarRange } from 'lucide-react';
import type { ReactElement } from 'react';
import { MINUTE, type Time } from '../../../shared/base/time.ts';
import { VERDICTS, type Verdict } from '../../../shared/model/message.ts';
import { Button } from '../../ui/button.tsx';
import { Checkbox, Field, Input, Select } from '../../ui/fields.tsx';
import { asLocalInput, formatTime } from '../../ui/format.ts';
import { Popover } from '../../ui/popover.tsx';
import { VERDICT_BADGES } from '../../widgets/findings/verdict-badge.tsx';
import type { MessageFilter } from './queries.ts';
import { SupplierSelect } from './supplier-select.tsx';

const VERDICT_OPTIONS = [
  { value: '' as const, label: 'Any verdict' },
  ...VERDICTS.map((value) => ({ value, label: VERDICT_BADGES[value].label })),
];

interface FilterProps {
  filter: MessageFilter;
  onChange(filter: MessageFilter): void;
}

export function MessageFilters({ filter, onChange }: FilterProps): ReactElement {
  return (
    <>
      <SupplierSelect
        none="All suppliers"
        value={filter.supplierId}
        onChange={(supplierId) => onChange({ ...filter, supplierId })}
      />
      <Select<Verdict | ''>
        aria-label="Verdict"
        value={filter.verdict ?? ''}
        options={VERDICT_OPTIONS}
        onChange={(verdict) => onChange({ ...filter, verdict: verdict || undefined })}
      />
      <PeriodPopover period={filter} onChange={(period) => onChange({ ...filter, ...period })} />
      <Checkbox
        label="Hide unchanged"
        checked={Boolean(filter.hideUnchanged)}
        onChange={(hides) => onChange({ ...filter, hideUnchanged: hides || undefined })}
      />
    </>
  );
}

export type Period = Pick<MessageFilter, 'from' | 'to'>;

export function PeriodPopover({ period, onChange }: { period: Period; onChange(period: Period): void }): ReactElement {
  const { from, to } = period;
  const limited = from !== undefined || to !== undefined;
  const shown = (time: Time | undefined): string =>
    time === undefined ? '…' : formatTime(time, Date.now(), 'minutes');
  return (
    <Popover
      label="Time received"
      className="stack"
      trigger={
        <Button icon={CalendarRange} data-active={limited}>
          {limited ? `${shown(from)} – ${shown(to)}` : 'Any time'}
        </Button>
      }
    >
      <TimeField label="Received from" value={from} onChange={(time) => onChange({ from: time, to })} />
      <TimeField label="Until" value={to} onChange={(time) => onChange({ from, to: time && time + MINUTE - 1 })} />
    </Popover>
  );
}

interface TimeFieldProps {
  label: string;
  value: Time | undefined;
  onChange(time: Time | undefined): void;
}

function TimeField({ label, value, onChange }: TimeFieldProps): ReactElement {
  return (
    <Field label={label}>
      <Input
        type="datetime-local"
        defaultValue={value && asLocalInput(value)}
        max="9999-12-31T23:59"
        onChange={({ target }) => onChange(new Date(target.value).getTime() || undefined)}
      />
    </Field>
  );
}
