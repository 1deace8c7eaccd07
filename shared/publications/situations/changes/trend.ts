import { type Kind, type RecordSummary, SEVERITIES, type Severity } from '../../../model/record.ts';

export interface Trend {
  change: 'worsened' | 'eased';
  note: string;
}

const GRAVE_KINDS: Kind[] = ['closure', 'accident'];

/** Many suppliers never state a severity, so one that is stated for the first time counts only from `medium` up. */
const rankOf = (severity: Severity): number => SEVERITIES.indexOf(severity === 'unknown' ? 'low' : severity);

const lanePhraseOf = ({ impact }: RecordSummary): string | undefined =>
  impact?.find((phrase) => /^\d+ (of \d+ )?lanes? (closed|restricted)/.test(phrase));

/** How a version of a record compares with the one before. Where it is both worse and better, it is worse. */
export function trendOf(before: RecordSummary, after: RecordSummary): Trend | undefined {
  const trends: Trend[] = [];
  const add = (rise: number, note: string): void => {
    if (rise) trends.push({ change: rise > 0 ? 'worsened' : 'eased', note });
  };
  const was = before.severity === 'unknown' ? '' : `, was ${before.severity}`;
  const rise = rankOf(after.severity) - rankOf(before.severity);
  if (after.severity !== 'unknown' && (was || rise > 0)) add(rise, `Severity ${after.severity}${was}`);
  if (after.kind !== before.kind)
    add(GRAVE_KINDS.includes(after.kind) ? 1 : -Number(GRAVE_KINDS.includes(before.kind)), `Was: ${before.what}`);
  const [lanesBefore, lanes] = [lanePhraseOf(before), lanePhraseOf(after)];
  add(
    Number.parseInt(lanes ?? '0', 10) - Number.parseInt(lanesBefore ?? '0', 10),
    lanes ? `${lanes}${lanesBefore ? `, was ${Number.parseInt(lanesBefore, 10)}` : ''}` : `Was: ${lanesBefore}`,
  );
  return trends.find(({ change }) => change === 'worsened') ?? trends[0];
}
