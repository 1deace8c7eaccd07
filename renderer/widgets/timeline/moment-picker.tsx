import { CalendarClock } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { MINUTE, type Time } from '../../../shared/base/time.ts';
import { Button } from '../../ui/button.tsx';
import { Field, Input } from '../../ui/fields.tsx';
import { Form } from '../../ui/form.tsx';
import { asLocalInput, formatClock, formatDateTime, formatDay, formatWeekday } from '../../ui/format.ts';
import { Popover } from '../../ui/popover.tsx';
import { travelTo } from './time-travel.ts';

function nextTimeOfDay(now: Time, hour: number): Time {
  const today = new Date(now).setHours(hour, 0, 0, 0);
  return today > now ? today : new Date(now).setHours(hour + 24, 0, 0, 0);
}

const JUMPS: Record<string, (now: Time) => Time> = {
  '15 min ago': (now) => now - 15 * MINUTE,
  '1 hour ago': (now) => now - 60 * MINUTE,
  '1 day ago': (now) => now - 24 * 60 * MINUTE,
  'Next 08:00': (now) => nextTimeOfDay(now, 8),
  'Next 17:00': (now) => nextTimeOfDay(now, 17),
  'Next 23:00': (now) => nextTimeOfDay(now, 23),
};

/** Names the moment shown, and goes to another. In a recording seconds count, and the present does not. */
export function MomentPicker({ now, at, isRecorded }: { now: Time; at: Time; isRecorded?: boolean }): ReactElement {
  /** Present while the picker is open. */
  const [draft, setDraft] = useState<string>();
  function goTo(moment: Time): void {
    travelTo(moment);
    setDraft(undefined);
  }
  const name = `${formatWeekday(at)} ${isRecorded ? formatDateTime(at) : `${formatDay(at, now)}, ${formatClock(at)}`}`;
  return (
    <Popover
      label="Go to a moment"
      side="top"
      className="stack"
      open={draft !== undefined}
      onOpenChange={(open) => setDraft(open ? asLocalInput(at) : undefined)}
      trigger={
        <Button size="small" className="numeric" icon={CalendarClock} aria-label={`${name}. Go to a moment`}>
          {name}
        </Button>
      }
    >
      <Form className="row moment-form" onSubmit={() => goTo(Date.parse(draft ?? ''))}>
        <Field label="Date and time">
          <Input
            type="datetime-local"
            required
            min="1970-01-02T00:00"
            max="9999-12-30T23:59"
            value={draft ?? ''}
            onChange={({ target }) => setDraft(target.value)}
          />
        </Field>
        <Button type="submit" variant="primary">
          Go
        </Button>
      </Form>
      {!isRecorded && (
        <div className="moment-jumps">
          {Object.entries(JUMPS).map(([label, momentFrom]) => (
            <Button key={label} size="small" onClick={() => goTo(momentFrom(now))}>
              {label}
            </Button>
          ))}
        </div>
      )}
    </Popover>
  );
}
