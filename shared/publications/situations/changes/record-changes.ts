import type { Time } from '../../../base/time.ts';
import { edgesBetween } from '../../../datex/validity/next.ts';
import { statusAt } from '../../../datex/validity/status.ts';
import type { LoggedChange } from '../../../model/logged-change.ts';
import type { EndReason, RecordRow } from '../../../model/record.ts';
import { type Entry, entryAt } from '../filter/entry.ts';
import { CURRENT_STATUSES, type Filter } from '../filter/filter.ts';
import { matcherOf } from '../filter/match.ts';
import { placeOf } from '../filter/place.ts';
import { trendOf } from './trend.ts';

type Verdict = Pick<LoggedChange, 'change' | 'note'>;

const END_NOTES: Record<EndReason, string> = {
  stated: 'Ended by the supplier',
  absent: 'No longer in the feed',
  filter: 'Left the subscription’s filter',
};

function endNote({ status, row }: Entry): string {
  if (status === 'expired') return 'Its end time passed';
  return status === 'cancelled' ? 'Cancelled by the supplier' : END_NOTES[row.endReason ?? 'stated'];
}

const isCurrent = ({ status }: Entry): boolean => CURRENT_STATUSES.includes(status);
const NOT_IN_FORCE: Partial<Record<Entry['status'], string>> = {
  planned: 'Planned',
  paused: 'Between its periods',
  suspended: 'Suspended',
};

/** For a record that is in the view before the step, after it, or both. */
function verdictOn(before: Entry | undefined, after: Entry, wasIn: boolean, isIn: boolean): Verdict | undefined {
  const idle = NOT_IN_FORCE[after.status];
  if (!before || !isCurrent(before)) return { change: 'new', note: idle ?? (before ? 'Back after it was over' : '') };
  if (!isCurrent(after)) return { change: 'cleared', note: endNote(after) };
  if (isIn && !idle && before.status !== 'active')
    return { change: 'new', note: before.status === 'planned' ? 'Began' : 'In force again' };
  if (wasIn && idle && before.status === 'active') return { change: 'eased', note: idle };
  const trend = before.row === after.row ? undefined : trendOf(before.row.summary, after.row.summary);
  if (trend || wasIn === isIn) return trend;
  return isIn
    ? { change: 'new', note: 'Came into this view' }
    : { change: 'cleared', note: 'Left this view, and goes on' };
}

/** Tells what happened to one record in a view, by deliveries and by the clock. Its versions come oldest first. */
export function changeFinder(filter: Filter, from: Time, now: Time): (versions: RecordRow[]) => LoggedChange[] {
  // A record clears by leaving these statuses, also in a view that lists what is over.
  const status = filter.status.filter((one) => CURRENT_STATUSES.includes(one));
  const matches = matcherOf({ ...filter, status: status.length > 0 ? status : CURRENT_STATUSES });
  return (versions) => {
    const changes: LoggedChange[] = [];
    const statusNow = statusAt(versions.at(-1) as RecordRow, now);
    let before: Entry | undefined;
    let wasIn = false;

    function step(row: RecordRow, at: Time, revision?: number): void {
      const after = entryAt(row, Math.min(now, Math.max(at, from)));
      const isIn = matches(after);
      const verdict = at > from && (wasIn || isIn) && verdictOn(before, after, wasIn, isIn);
      [before, wasIn] = [after, isIn];
      if (!verdict) return;
      const { id, situationId, what, kind, severity, notReal } = row.summary;
      const record = {
        id,
        situationId,
        what,
        kind,
        severity,
        notReal,
        key: row.key,
        statusNow,
        // Worked out only for the lines that are shown, since a national snapshot makes tens of thousands.
        get place() {
          return placeOf(row.summary);
        },
      };
      changes.push({ change: verdict.change, note: verdict.note, at, revision, supplierId: row.supplierId, record });
    }

    for (const [index, row] of versions.entries()) {
      step(row, row.since, row.revision);
      if (row.state !== 'live' || row.summary.validity.status) continue;
      const until = Math.min(now, versions[index + 1]?.since ?? now);
      for (const edge of edgesBetween(row.summary.validity, Math.max(row.since, from), until)) step(row, edge);
    }
    return changes;
  };
}
