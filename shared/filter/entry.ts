import {
  type RecordRow,
  type RecordSummary,
  SEVERITIES,
  STATUSES,
  type Status,
  type Time,
  type Validity,
} from '../model/record.ts';
import { statusAt } from '../validity/status.ts';

/** A record with its status at some moment. */
export interface RowWithStatus {
  row: RecordRow;
  status: Status;
}

/**
 * The same, with copies of what filters, sorting and the map read. They pass over every record at each keystroke,
 * and reaching into the summaries, which are scattered and of many shapes, takes several times as long.
 */
export interface Entry extends RowWithStatus, Pick<RecordSummary, 'kind' | 'severity' | 'srti' | 'road'> {
  supplierId: string;
  /** The same number for the entries of one list that belong to one situation. */
  situation: number;
  urgent: boolean;
  /** Higher for what an operator should see first: urgent records, then by status, then by severity. */
  priority: number;
  placed: boolean;
  /** Of the map symbol. Not a number where there is none. */
  longitude: number;
  latitude: number;
  /** Roughly the size of its shape, in whole millionths of a degree of longitude. 0 for a point. */
  span: number;
  start: Time;
  changedAt: Time;
  /** Strictly between these two the status is sure to hold. */
  steadyFrom: Time;
  steadyTo: Time;
  /** Kept by the search, once it has been needed. */
  searchText: string | undefined;
}

/** Many suppliers state no severity, so an accident or a wrong-way driver must not depend on one to be seen. */
const isUrgent = ({ row: { summary }, status }: RowWithStatus): boolean =>
  status === 'active' &&
  !summary.notReal &&
  (summary.kind === 'accident' || summary.srti === 'c' || summary.srti === 'f');

function steadyAround(at: Time, validity: Validity): Pick<Entry, 'steadyFrom' | 'steadyTo'> {
  const { start = -Infinity, end = Infinity, periods, exceptions } = validity;
  if (at < start) return { steadyFrom: -Infinity, steadyTo: start };
  if (periods || exceptions) return { steadyFrom: at, steadyTo: at };
  return at > end ? { steadyFrom: Math.max(start, end), steadyTo: Infinity } : { steadyFrom: start, steadyTo: end };
}

export function entryAt(row: RecordRow, at: Time, situation: number = 0): Entry {
  const { kind, severity, srti, road, anchor, bounds, versionTime, validity } = row.summary;
  const { steadyFrom, steadyTo } = steadyAround(at, validity);
  const status = statusAt(row, at);
  const urgent = isUrgent({ row, status });
  const standing = STATUSES.length - STATUSES.indexOf(status) + Number(urgent);
  return {
    row,
    status,
    supplierId: row.supplierId,
    situation,
    kind,
    severity,
    srti,
    road,
    urgent,
    priority: standing * SEVERITIES.length + SEVERITIES.indexOf(severity),
    placed: !!anchor,
    longitude: anchor ? anchor[0] : Number.NaN,
    latitude: anchor ? anchor[1] : Number.NaN,
    span: bounds ? Math.ceil(1e6 * (bounds[2] - bounds[0] + 1.5 * (bounds[3] - bounds[1]))) | 0 : 0,
    start: validity.start ?? 0,
    changedAt: versionTime ?? row.since,
    steadyFrom,
    steadyTo,
    searchText: undefined,
  };
}
