import { inDocumentOrder, type Spot } from '../../shared/document/positions.ts';
import type { Finding, FindingSeverity, RuleCount, RuleSettings } from '../../shared/model/finding.ts';
import type { Notice } from '../../shared/publications/rule.ts';
import { RULES } from '../../shared/rules/registry.ts';

const SEVERITIES = new Map(RULES.map(({ id, severity }) => [id, severity]));

/** Gathers a message's findings under the user's rule settings, keeping the first few of a rule and counting all. */
export class FindingLog {
  readonly #settings: RuleSettings;
  readonly #limit: number;
  readonly #findings: Finding[] = [];
  readonly #counts = new Map<string, RuleCount>();
  readonly #kept = new Map<string, number>();

  constructor(settings: RuleSettings | undefined, limit: number) {
    this.#settings = settings ?? {};
    this.#limit = limit;
  }

  /** Whether a further finding of this rule would be kept, and not just counted. */
  keeps(rule: string): boolean {
    return this.#settings[rule] !== 'off' && (this.#kept.get(rule) ?? 0) < this.#limit;
  }

  /** Adds to a rule's total, and returns the severity that the user's settings give it. */
  count({ rule, severity: usual, count }: RuleCount): FindingSeverity | undefined {
    const severity = this.#settings[rule] ?? usual;
    if (severity === 'off') return undefined;
    const total = this.#counts.get(`${rule} ${severity}`) ?? { rule, severity, count: 0 };
    total.count += count;
    this.#counts.set(`${rule} ${severity}`, total);
    return severity;
  }

  add(finding: Finding): void {
    const { rule } = finding;
    const severity = this.count({ rule, severity: finding.severity, count: 1 });
    if (!severity || !this.keeps(rule)) return;
    this.#kept.set(rule, (this.#kept.get(rule) ?? 0) + 1);
    this.#findings.push({ ...finding, severity });
  }

  notice(rule: string, { at, message, severity, record }: Notice<Spot>): void {
    this.add({
      rule,
      severity: severity ?? SEVERITIES.get(rule) ?? 'error',
      message,
      ...at,
      situationId: record?.situationId,
      recordId: record?.id,
    });
  }

  get findings(): Finding[] {
    return this.#findings.toSorted(inDocumentOrder);
  }

  get ruleCounts(): RuleCount[] {
    return [...this.#counts.values()];
  }
}
