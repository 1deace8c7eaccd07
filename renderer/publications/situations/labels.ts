import type { Time } from '../../../shared/base/time.ts';
import { nextMoment } from '../../../shared/datex/validity/next.ts';
import {
  firstMoment,
  lastMoment,
  type StatusConflict,
  statusConflictAt,
} from '../../../shared/datex/validity/status.ts';
import type { EndReason, Kind, Severity, SrtiCategory, Status } from '../../../shared/model/record.ts';
import type { RowWithStatus } from '../../../shared/publications/situations/filter/entry.ts';
import type { Tone } from '../../ui/badge.tsx';
import { formatDay, formatTime } from '../../ui/format.ts';

const WEEK_MS = 7 * 24 * 3_600_000;

export const KIND_LABELS: Record<Kind, string> = {
  accident: 'Accident',
  obstruction: 'Obstruction',
  congestion: 'Congestion',
  roadworks: 'Roadworks',
  closure: 'Closure',
  'lane-closure': 'Lane closure',
  restriction: 'Restriction',
  diversion: 'Diversion',
  weather: 'Weather',
  surface: 'Road surface',
  event: 'Event',
  equipment: 'Equipment fault',
  other: 'Other',
};

export const SEVERITY_LABELS: Record<Severity, string> = {
  highest: 'Highest',
  high: 'High',
  medium: 'Medium',
  low: 'Low',
  lowest: 'Lowest',
  none: 'None',
  unknown: 'Not stated',
};

export const SEVERITY_TONES: Partial<Record<Severity, Tone>> = { highest: 'error', high: 'error', medium: 'warning' };

export const STATUS_LABELS: Record<Status, string> = {
  active: 'Active',
  planned: 'Planned',
  paused: 'Paused',
  suspended: 'Suspended',
  expired: 'Expired',
  ended: 'Ended',
  cancelled: 'Cancelled',
};

export const STATUS_TONES: Record<Status, Tone> = {
  active: 'ok',
  planned: 'info',
  paused: 'neutral',
  suspended: 'neutral',
  expired: 'neutral',
  ended: 'neutral',
  cancelled: 'neutral',
};

export const SRTI_LABELS: Record<SrtiCategory, string> = {
  a: 'Slippery road',
  b: 'Animals, people or obstacles',
  c: 'Unprotected accident area',
  d: 'Short-term roadworks',
  e: 'Reduced visibility',
  f: 'Wrong-way driver',
  g: 'Unmanaged blockage',
  h: 'Exceptional weather',
};

export const END_REASON_LABELS: Record<EndReason, string> = {
  stated: 'as the supplier stated',
  absent: 'left out by the supplier',
  filter: 'outside the subscription’s filter',
};

export const CONFLICT_LABELS: Record<StatusConflict, { mark: string; sentence: string }> = {
  over: { mark: 'Over?', sentence: 'The supplier marks it active, but by its own times it is over.' },
  'not-begun': { mark: 'Not begun?', sentence: 'The supplier marks it active, but by its own times it has not begun.' },
  'between-periods': {
    mark: 'Paused?',
    sentence: 'The supplier marks it active, but by its own times it is between two periods.',
  },
};

export const PROBABILITY_LABELS = { probable: 'Probable', riskOf: 'Only a risk' };

/** A few words for a list, such as "since 08:04" or "from 5 Jan 21:00". */
export function whenInBrief({ row, status }: RowWithStatus, at: Time): string {
  const { validity } = row.summary;
  const { start } = validity;
  const end = lastMoment(validity);
  const brief = (time: Time): string =>
    Math.abs(time - at) < WEEK_MS ? formatTime(time, at, 'minutes') : formatDay(time, at);
  if (row.state !== 'live') return brief(row.since);
  if (status === 'expired') return end === undefined ? '' : brief(end);
  const conflict = statusConflictAt(row, at);
  if (conflict === 'over') return `was due to end ${brief(end ?? at)}`;
  if (conflict === 'not-begun') return `from ${brief(firstMoment(validity) ?? at)}`;
  // Night works that began in March are not "since March" to an operator.
  if (!validity.status && (validity.periods || validity.exceptions)) {
    const next = nextMoment(validity, at, status === 'active' ? 'inactive' : 'active');
    if (next !== undefined) return `${status === 'planned' ? 'from' : 'until'} ${brief(next)}`;
  }
  if (start === undefined || status === 'paused' || status === 'suspended') return '';
  return `${start > at ? 'from' : 'since'} ${brief(start)}`;
}
