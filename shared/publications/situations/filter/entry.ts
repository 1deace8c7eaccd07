import type { Time } from '../../../base/time.ts';
import { statusAt } from '../../../datex/validity/status.ts';
import { plainRoad } from '../../../locations/road-name.ts';
import {
  type Kind,
  type RecordRow,
  type RecordSummary,
  SEVERITIES,
  STATUSES,
  type Status,
  type Validity,
} from '../../../model/record.ts';

/** A record with its status at some moment. */
export interface RowWithStatus {
  row: RecordRow;
  status: Status;
}

/**
 * The same, with copies of what filters, sorting and the map read. They pass over every record at each keystroke,
 * and reaching into the summaries, which are scattered and of many shapes, takes several times as long.
 */
export interface Entry extends RowWithStatus, Pick<RecordSummary, 'kind' | 'alsoKinds' | 'severity' | 'srti' | 'road'> {
  supplierId: string;
  /** The same number for the entries of one list that belong to one situation. */
  situation: number;
  urgent: boolean;
  /** Higher for what an operator should see first: urgent records, then by status, severity and kind. */
  priority: number;
  /** Priority within a situation. Kind goes before severity, so a closure is listed above its speed limit. */
  priorityInSituation: number;
  placed: boolean;
  /** Of the map symbol. Not a number where there is none. */
  longitude: number;
  latitude: number;
  /** Roughly the size of its shape, in whole millionths of a degree of longitude. 0 for a point. */
  span: number;
  start: Time;
  changedAt: Time;
  /** The status cannot change strictly between these two times. */
  stableFrom: Time;
  stableTo: Time;
  /** Kept by the search, once it has been needed. */
  searchText: string | undefined;
}

/** Higher for what holds traffic up more. */
const KIND_RANKS: Record<Kind, number> = {
  accident: 9,
  closure: 8,
  obstruction: 7,
  'lane-closure': 6,
  congestion: 5,
  surface: 4,
  weather: 4,
  roadworks: 3,
  event: 3,
  diversion: 2,
  restriction: 1,
  equipment: 1,
  other: 0,
};
const RANK_COUNT = KIND_RANKS.accident + 1;

/** Many suppliers state no severity, so an accident or a wrong-way driver must not depend on one to be seen. */
const isUrgent = ({ row: { summary }, status }: RowWithStatus): boolean =>
  status === 'active' &&
  !summary.notReal &&
  (summary.kind === 'accident' || summary.srti === 'c' || summary.srti === 'f');

function stableRangeAt(at: Time, validity: Validity): Pick<Entry, 'stableFrom' | 'stableTo'> {
  const { start = -Infinity, end = Infinity, periods, exceptions } = validity;
  if (at < start) return { stableFrom: -Infinity, stableTo: start };
  if (periods || exceptions) return { stableFrom: at, stableTo: at };
  return at > end ? { stableFrom: Math.max(start, end), stableTo: Infinity } : { stableFrom: start, stableTo: end };
}

export function entryAt(row: RecordRow, at: Time, situation: number = 0): Entry {
  const { kind, alsoKinds, severity, srti, road, anchor, bounds, versionTime, validity } = row.summary;
  const { stableFrom, stableTo } = stableRangeAt(at, validity);
  const status = statusAt(row, at);
  const urgent = isUrgent({ row, status });
  const statusRank = STATUSES.length - STATUSES.indexOf(status) + Number(urgent);
  const [severityRank, rank] = [SEVERITIES.indexOf(severity), KIND_RANKS[kind]];
  return {
    row,
    status,
    supplierId: row.supplierId,
    situation,
    kind,
    alsoKinds,
    severity,
    srti,
    road: road && plainRoad(road),
    urgent,
    priority: (statusRank * SEVERITIES.length + severityRank) * RANK_COUNT + rank,
    priorityInSituation: (statusRank * RANK_COUNT + rank) * SEVERITIES.length + severityRank,
    placed: !!anchor,
    longitude: anchor ? anchor[0] : Number.NaN,
    latitude: anchor ? anchor[1] : Number.NaN,
    span: bounds ? Math.ceil(1e6 * (bounds[2] - bounds[0] + 1.5 * (bounds[3] - bounds[1]))) | 0 : 0,
    start: validity.start ?? 0,
    changedAt: versionTime ?? row.since,
    stableFrom,
    stableTo,
    searchText: undefined,
  };
}
