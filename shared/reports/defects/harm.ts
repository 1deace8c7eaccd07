import { FINDING_SEVERITIES } from '../../model/finding.ts';
import { ruleById } from '../../rules/registry.ts';
import type { Defect } from '../supplier/model.ts';

const LOSES_MESSAGE = ['xml', 'json', 'limit', 'snapshot-incomplete', 'records-not-stored'];
/** A consumer shows an event wrongly, or not at all. */
const MISLEADS = /^(?:location-|validity-|expired-|status-against-|not-real|duplicate-id|id-missing|decimal-comma)/;

function harmOf({ rule }: Defect): number {
  const group = ruleById(rule)?.group;
  if (LOSES_MESSAGE.includes(rule)) return 0;
  if (group === 'delivery' || MISLEADS.test(rule)) return 1;
  if (rule === 'schema') return 2;
  return group === 'wire' ? 4 : 3;
}

const ranksOf = (defect: Defect): number[] => [
  Number(Boolean(defect.accepted)),
  FINDING_SEVERITIES.indexOf(defect.severity),
  Number(defect.current === false),
  harmOf(defect),
  -defect.count,
];

/** By severity, then what is still there, then what it costs a consumer, then how often. The accepted come last. */
export function inOrderOfHarm(defects: Defect[]): Defect[] {
  return defects
    .map((defect) => ({ defect, ranks: ranksOf(defect) }))
    .sort((a, b) => a.ranks.map((rank, index) => rank - (b.ranks[index] as number)).find(Boolean) ?? 0)
    .map(({ defect }) => defect);
}
