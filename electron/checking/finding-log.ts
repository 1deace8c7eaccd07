import { inDocumentOrder, type Spot } from '../../shared/document/positions.ts';
import {
  FINDING_SEVERITIES,
  type Finding,
  type FindingSeverity,
  type RuleCount,
  type RuleSettings,
} from '../../shared/model/finding.ts';
import type { Notice } from '../../shared/publications/rule.ts';
import { RULES } from '../../shared/rules/registry.ts';

const SEVERITIES = new Map(RULES.map(({ id, severity }) => [id, severity]));

/** The schema reports the same fault. What that makes of the severity depends on settings, so it is not cached. */
export type MayRepeat<Found> = Found & { repeatsSchema?: boolean };

/** Repeats have a limit of their own, so that they crowd out no finding that stands alone. */
export const tallyOf = (rule: string, repeatsSchema: boolean | undefined): string =>
  repeatsSchema ? `${rule} repeated` : rule;

export const findingOf = (rule: string, { at, message, severity, record }: Notice<Spot>): Finding => ({
  rule,
  severity: severity ?? SEVERITIES.get(rule) ?? 'error',
  message,
  ...at,
  situationId: record?.situationId,
  recordId: record?.id,
});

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
  count({ rule, severity: usual, count, repeatsSchema }: MayRepeat<RuleCount>): FindingSeverity | undefined {
    const severity = this.#settings[rule] ?? (repeatsSchema && this.#schemaCovers(usual) ? 'info' : usual);
    if (severity === 'off') return undefined;
    const total = this.#counts.get(`${rule} ${severity}`) ?? { rule, severity, count: 0 };
    total.count += count;
    this.#counts.set(`${rule} ${severity}`, total);
    return severity;
  }

  /** Whether the settings leave the schema's own finding at least this grave. */
  #schemaCovers(severity: FindingSeverity): boolean {
    const { schema = 'error' } = this.#settings;
    return schema !== 'off' && FINDING_SEVERITIES.indexOf(schema) <= FINDING_SEVERITIES.indexOf(severity);
  }

  add({ repeatsSchema, ...finding }: MayRepeat<Finding>): void {
    const severity = this.count({ rule: finding.rule, severity: finding.severity, count: 1, repeatsSchema });
    const tally = tallyOf(finding.rule, repeatsSchema);
    if (!severity || !this.keeps(tally)) return;
    this.#kept.set(tally, (this.#kept.get(tally) ?? 0) + 1);
    this.#findings.push({ ...finding, severity });
  }

  notice(rule: string, notice: Notice<Spot>): void {
    this.add(findingOf(rule, notice));
  }

  get findings(): Finding[] {
    return this.#findings.toSorted(inDocumentOrder);
  }

  get ruleCounts(): RuleCount[] {
    return [...this.#counts.values()];
  }
}
