import type { Finding, FindingSeverity, RuleCount } from '../../model/finding.ts';
import { ruleById } from '../../rules/registry.ts';
import { causeOf, defectKey, placeOf, withoutCases } from './identity.ts';

/** One defect as one message shows it. */
export interface MessageDefect {
  key: string;
  rule: string;
  severity: FindingSeverity;
  path: string;
  count: number;
  /** How many records show it, and the ids of as many as there was room for. */
  records: number;
  recordIds: string[];
  /** Further findings of its rule were only counted, and some of them may be its own. */
  atLeast?: true;
  examples: Finding[];
}

export const MOST_EXAMPLES = 3;
const MOST_DEFECTS = 1000;
const MOST_GROUPS = 10_000;
const MOST_RECORD_IDS = 10_000;
const MOST_REMEMBERED_CAUSES = 2000;

/** Stands for the defects of a rule that came when a list was full. */
export function overflowOf({ rule, severity }: Omit<RuleCount, 'count'>): MessageDefect {
  const message = 'There are further faults of this rule, which are not listed one by one.';
  const examples = [{ rule, severity, message, line: 1, column: 1, path: '/' }];
  return { key: `${rule} further`, rule, severity, path: '/', count: 0, records: 0, recordIds: [], examples };
}

/** Examples with different values say more than repeats do. */
export function addExample<Example extends { message: string }>(examples: Example[], example: Example): void {
  const isRepeat = (one: Example, index: number): boolean =>
    examples.findIndex(({ message }) => message === one.message) < index;
  if (examples.length === MOST_EXAMPLES) {
    if (examples.some(({ message }) => message === example.message)) return;
    const repeat = examples.findLastIndex(isRepeat);
    if (repeat < 0) return;
    examples.splice(repeat, 1);
  }
  examples.push(example);
}

/** Sorts all of a message's findings into defects, also those that are not kept. */
export class MessageDefects {
  readonly #defects = new Map<string, MessageDefect>();
  readonly #causes = new Map<string, string>();
  readonly #firstOf = new Map<string, MessageDefect>();
  readonly #lastRecord = new Map<MessageDefect, string>();
  /** By group, or else by rule: the findings that were only counted, and for a group the defects seen in it. */
  readonly #counted = new Map<string, RuleCount & { defects: Set<MessageDefect> }>();
  #recordIds = 0;

  #causeOf(message: string): string {
    const cause = this.#causes.get(message) ?? causeOf(message);
    if (this.#causes.size < MOST_REMEMBERED_CAUSES) this.#causes.set(message, cause);
    return cause;
  }

  #defectOf(finding: Finding, isKept: boolean, group: string | undefined): MessageDefect {
    const { rule, severity } = finding;
    const cause = this.#causeOf(finding.message);
    const path = placeOf(finding);
    // A group of schema errors is one habit of the writer, such as JSON's enumerations as plain strings.
    const key = rule === 'schema' && group !== undefined ? group : defectKey(rule, path, cause);
    const known = this.#defects.get(`${severity} ${key}`);
    if (known) return known;
    const kind = `${severity} ${rule} ${cause}`;
    // Past the limit, such a rule's findings stand at their situation, not at their element.
    const alike = !isKept && ruleById(rule)?.outline && this.#firstOf.get(kind);
    if (alike) return alike;
    const fresh =
      this.#defects.size < MOST_DEFECTS
        ? { key, rule, severity, path, count: 0, records: 0, recordIds: [], examples: [] }
        : overflowOf(finding);
    const defect = this.#defects.get(`${severity} ${fresh.key}`) ?? fresh;
    this.#defects.set(`${severity} ${fresh.key}`, defect);
    if (fresh.key === key && !this.#firstOf.has(kind)) this.#firstOf.set(kind, defect);
    return defect;
  }

  add(finding: Finding, isKept: boolean = true, group?: string): void {
    const defect = this.#defectOf(finding, isKept, group);
    defect.count += finding.count ?? 1;
    if (group !== undefined) this.#groupOf(finding, group).defects.add(defect);
    if (isKept || !defect.examples.length)
      addExample(defect.examples, finding.count ? { ...finding, message: withoutCases(finding.message) } : finding);
    const { recordId } = finding;
    if (recordId === undefined || this.#lastRecord.get(defect) === recordId) return;
    this.#lastRecord.set(defect, recordId);
    defect.records++;
    if (this.#recordIds++ < MOST_RECORD_IDS) defect.recordIds.push(recordId);
  }

  #groupOf({ rule, severity }: Omit<RuleCount, 'count'>, group?: string): RuleCount & { defects: Set<MessageDefect> } {
    const hasRoom = group !== undefined && (this.#counted.size < MOST_GROUPS || this.#counted.has(group));
    const key = hasRoom ? group : `${severity} ${rule}`;
    const counted = this.#counted.get(key) ?? { rule, severity, count: 0, defects: new Set() };
    this.#counted.set(key, counted);
    return counted;
  }

  /** Findings of which only the rule is known, or the group. */
  addCount(counts: RuleCount, group?: string): void {
    this.#groupOf(counts, group).count += counts.count;
  }

  get list(): MessageDefect[] {
    const copies = new Map([...this.#defects.values()].map((defect) => [defect, { ...defect }]));
    for (const { defects, ...rest } of this.#counted.values()) {
      if (rest.count === 0) continue;
      const isOfRule = ({ rule, severity }: MessageDefect): boolean => rule === rest.rule && severity === rest.severity;
      const candidates = defects.size ? [...defects] : [...copies.keys()].filter(isOfRule);
      if (candidates.length === 0) {
        const overflow = overflowOf(rest);
        copies.set(overflow, overflow);
        candidates.push(overflow);
      }
      for (const copy of candidates.map((defect) => copies.get(defect) as MessageDefect)) {
        if (candidates.length === 1) copy.count += rest.count;
        else copy.atLeast = true;
      }
    }
    return [...copies.values()];
  }
}

/** For a message of which only the kept findings and the totals are known. */
export function defectsOfFindings(findings: Finding[], ruleCounts: RuleCount[] = []): MessageDefect[] {
  const defects = new MessageDefects();
  for (const finding of findings) defects.add(finding);
  for (const total of ruleCounts) {
    const kept = findings.filter(({ rule, severity }) => rule === total.rule && severity === total.severity);
    if (total.count > kept.length) defects.addCount({ ...total, count: total.count - kept.length });
  }
  return defects.list;
}
