import { FINDING_SEVERITIES, type Finding, type FindingSeverity, type RuleCount } from '../model/finding.ts';

/** Findings that say the same but for their values: the first with each value, then the repeats. Never empty. */
export type AlikeFindings = [Finding, ...Finding[]];

/** The findings of one rule and severity. `count` is the true total, which may be more than were kept. */
export interface FindingGroup extends RuleCount {
  findings: Finding[];
  /** The same findings, sorted into kinds, the most frequent first. */
  alike: AlikeFindings[];
}

const keyOf = ({ rule, severity }: Pick<Finding, 'rule' | 'severity'>): string => `${severity} ${rule}`;

/** What is left of a finding without its values: whatever is quoted or has a digit, and the unit of a count. */
function patternOf({ message }: Finding): string {
  const words = message.replace(/"[^"]*"/g, '').split(' ');
  return words.filter((word) => word.startsWith('<') || !/\d|^(second|minute|hour|day|lane)s?\b/.test(word)).join(' ');
}

function distinctFirst(findings: Finding[]): Finding[] {
  const seen = new Set<string>();
  const isRepeat = ({ message }: Finding): boolean => seen.size === seen.add(message).size;
  const { first = [], repeat = [] } = Object.groupBy(findings, (finding) => (isRepeat(finding) ? 'repeat' : 'first'));
  return [...first, ...repeat];
}

const rank = ({ severity }: RuleCount): number => FINDING_SEVERITIES.indexOf(severity);

/** Errors first, and within a severity the most frequent rule first. */
export const mostSevereFirst = (a: RuleCount, b: RuleCount): number => rank(a) - rank(b) || b.count - a.count;

export function groupFindings(findings: Finding[], ruleCounts: RuleCount[] = []): FindingGroup[] {
  const totals = new Map(ruleCounts.map((total) => [keyOf(total), total.count]));
  return [...Map.groupBy(findings, keyOf)]
    .map(([key, members]): FindingGroup => {
      const { rule, severity } = members[0] as Finding;
      const alike = [...Map.groupBy(members, patternOf).values()].map(distinctFirst) as AlikeFindings[];
      alike.sort((a, b) => b.length - a.length);
      return { rule, severity, count: Math.max(members.length, totals.get(key) ?? 0), findings: members, alike };
    })
    .sort(mostSevereFirst);
}

export function countBySeverity(ruleCounts: RuleCount[]): Record<FindingSeverity, number> {
  const totals = { error: 0, warning: 0, info: 0 };
  for (const { severity, count } of ruleCounts) totals[severity] += count;
  return totals;
}
