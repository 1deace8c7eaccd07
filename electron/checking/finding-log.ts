import { counted } from '../../shared/base/wording.ts';
import { inDocumentOrder, type Spot } from '../../shared/document/positions.ts';
import {
  FINDING_SEVERITIES,
  type Finding,
  type FindingSeverity,
  type RuleCount,
  type RuleSettings,
} from '../../shared/model/finding.ts';
import type { Notice } from '../../shared/publications/rule.ts';
import { type MessageDefect, MessageDefects } from '../../shared/reports/defects/message-defects.ts';
import { RULES } from '../../shared/rules/registry.ts';

const SEVERITIES = new Map(RULES.map(({ id, severity }) => [id, severity]));

/** The schema reports the same fault. What that makes of the severity depends on settings, so it is not cached. */
export type MayRepeat<Found> = Found & { repeatsSchema?: boolean; group?: string };

/** Up to so many cases of one group are findings of their own, each with its place. */
export const MOST_LISTED = 3;

/** A group's key may hold a supplier's text, so their number has no bound of its own. */
const MOST_GROUPS = 10_000;

export const groupKeyOf = ({ rule, severity, repeatsSchema, group }: MayRepeat<Omit<RuleCount, 'count'>>): string =>
  `${rule} ${severity} ${repeatsSchema ? 'repeated' : ''} ${group}`;

const defectGroupOf = (counts: MayRepeat<RuleCount>): string | undefined =>
  counts.group === undefined ? undefined : groupKeyOf(counts);

/** The cases of one systematic fault. */
interface Group {
  rule: string;
  severity: FindingSeverity;
  listed: Finding[];
  count: number;
}

function findingsOfGroup({ listed, count }: Group): Finding[] {
  const [first, ...next] = listed;
  if (!first || count <= MOST_LISTED) return listed;
  const places = next.map(({ line, column }) => `${line}:${column}`).join(' and ');
  const cases = `This is the first of ${counted(count, 'such case')}${places && `; others are at ${places}`}.`;
  return [{ ...first, message: `${first.message} ${cases}`, count }];
}

/** Repeats have a limit of their own, so that they crowd out no finding that stands alone. */
export const tallyOf = (rule: string, repeatsSchema: boolean | undefined): string =>
  repeatsSchema ? `${rule} repeated` : rule;

export const findingOf = (
  rule: string,
  { at, message, severity, record, group }: Notice<Spot>,
): MayRepeat<Finding> => ({
  rule,
  severity: severity ?? SEVERITIES.get(rule) ?? 'error',
  message,
  ...at,
  situationId: record?.situationId,
  recordId: record?.id,
  ...(group !== undefined && { group }),
});

/** Gathers a message's findings under the user's rule settings, keeping the first few of a rule and counting all. */
export class FindingLog {
  readonly #settings: RuleSettings;
  readonly #limit: number;
  readonly #findings: Finding[] = [];
  readonly #counts = new Map<string, RuleCount>();
  readonly #groups = new Map<string, Group>();
  readonly #kept = new Map<string, number>();
  readonly #defects = new MessageDefects();

  constructor(settings: RuleSettings | undefined, limit: number) {
    this.#settings = settings ?? {};
    this.#limit = limit;
  }

  /** Whether a further finding of this rule would be kept, and not just counted. */
  keeps(rule: string): boolean {
    return this.#settings[rule] !== 'off' && (this.#kept.get(rule) ?? 0) < this.#limit;
  }

  /** For findings of which nothing but their number is known. */
  count(counts: MayRepeat<RuleCount>): void {
    const severity = this.#count(counts);
    if (severity && !this.#isEcho(counts)) this.#defects.addCount({ ...counts, severity }, defectGroupOf(counts));
  }

  /** Whether it goes when a schema error is mended, and so is no defect of its own. */
  #isEcho({ rule, severity, repeatsSchema }: MayRepeat<RuleCount>): boolean {
    return repeatsSchema ? this.#schemaCovers(severity) : rule === 'schema' && severity === 'info';
  }

  /** Adds to a rule's total, and returns the severity that the user's settings give it. */
  #count(counts: MayRepeat<RuleCount>): FindingSeverity | undefined {
    const { rule, severity: usual, count, repeatsSchema } = counts;
    const severity = this.#settings[rule] ?? (repeatsSchema && this.#schemaCovers(usual) ? 'info' : usual);
    if (severity === 'off') return undefined;
    const total = this.#counts.get(`${rule} ${severity}`) ?? { rule, severity, count: 0 };
    total.count += count;
    this.#counts.set(`${rule} ${severity}`, total);
    if (counts.group === undefined) return severity;
    if (this.#groups.size >= MOST_GROUPS && !this.#groups.has(groupKeyOf(counts))) return severity;
    const group = this.#groups.get(groupKeyOf(counts)) ?? { rule, severity, listed: [], count: 0 };
    group.count += count;
    this.#groups.set(groupKeyOf(counts), group);
    return severity;
  }

  /** Whether the settings leave the schema's own finding at least this grave. */
  #schemaCovers(severity: FindingSeverity): boolean {
    const { schema = 'error' } = this.#settings;
    return schema !== 'off' && FINDING_SEVERITIES.indexOf(schema) <= FINDING_SEVERITIES.indexOf(severity);
  }

  add({ repeatsSchema, group, ...finding }: MayRepeat<Finding>): void {
    const counts = { rule: finding.rule, severity: finding.severity, count: 1, repeatsSchema, group };
    const severity = this.#count(counts);
    if (!severity) return;
    const tally = tallyOf(finding.rule, repeatsSchema);
    const isKept = this.keeps(tally);
    const settled = severity === finding.severity ? finding : { ...finding, severity };
    if (!this.#isEcho(counts)) this.#defects.add(settled, isKept, defectGroupOf(counts));
    if (!isKept) return;
    const listed = group === undefined ? undefined : this.#groups.get(groupKeyOf(counts))?.listed;
    if (listed?.length === MOST_LISTED) return;
    this.#kept.set(tally, (this.#kept.get(tally) ?? 0) + 1);
    (listed ?? this.#findings).push(settled);
  }

  notice(rule: string, notice: Notice<Spot>): void {
    this.add(findingOf(rule, notice));
  }

  get findings(): Finding[] {
    return [...this.#findings, ...[...this.#groups.values()].flatMap(findingsOfGroup)].sort(inDocumentOrder);
  }

  get defects(): MessageDefect[] {
    return this.#defects.list;
  }

  /** A systematic fault counts once. */
  get ruleCounts(): RuleCount[] {
    const totals = structuredClone(this.#counts);
    for (const { rule, severity, count } of this.#groups.values()) {
      if (count > MOST_LISTED) (totals.get(`${rule} ${severity}`) as RuleCount).count -= count - 1;
    }
    return [...totals.values()];
  }
}
