import { remembering } from '../../../shared/base/remembering.ts';
import type { Time } from '../../../shared/base/time.ts';
import { visit, type XmlElement } from '../../../shared/document/element.ts';
import { NO_ATTRIBUTES } from '../../../shared/document/scan.ts';
import type { FindingSeverity } from '../../../shared/model/finding.ts';
import type { Locate, ReadingContext, VersionedRecord } from '../../../shared/model/situation.ts';
import { LAYERS, PARTS } from '../../../shared/publications/registry.ts';
import type { Notice, Rule } from '../../../shared/publications/rule.ts';
import type { PartContent } from '../../../shared/publications/type.ts';
import { RULES } from '../../../shared/rules/registry.ts';
import type { UniqueConstraint } from '../../../shared/schema/model.ts';
import type { Validation } from '../../../shared/schema/validate.ts';
import { groupKeyOf, MOST_LISTED, tallyOf } from '../finding-log.ts';
import type { MisplacedRecords, RuleResult, UniqueKey } from '../piece-result.ts';

export interface RuleInput {
  context: ReadingContext;
  findingsPerRule: number;
  unique: Map<string, UniqueConstraint[]>;
  locate: Locate;
  /** Missing where our own validator has not judged. */
  validation: Validation | undefined;
  /** libxml2 will judge the whole message later. */
  awaitsFallback: boolean;
  records: VersionedRecord[];
  /** For a piece other than a situation. `groups` counts the notices of each group so far. */
  items?: { content: PartContent; publicationTime: Time | undefined; groups: Map<string, number> };
}

const RECORD_RULES = RULES.filter((rule) => rule.record);
const TABLE_RULES = RULES.filter((rule) => rule.tableRow);
const STATUS_RULES = RULES.filter((rule) => rule.status);
const STALE_AFTER = new Map(LAYERS.map(({ name, staleAfter }) => [name, staleAfter]));
const RECORD_ELEMENTS = PARTS.flatMap(({ versioning }) => versioning?.recordElements ?? []);
const elementRulesFor = remembering((name) => RULES.filter((rule) => rule.element?.wants(name)));

function uniqueKeyOf(element: XmlElement, { unique, locate, validation }: RuleInput): UniqueKey | undefined {
  const constraints = unique.get(element.name);
  const constraint = constraints?.find(
    ({ namespace }) => namespace === element.namespace || validation?.slips?.standsFor(element.namespace, namespace),
  );
  if (!constraints || !constraint) return undefined;
  if (!constraint.attributes.every((name) => name in element.attributes)) return undefined;
  const { line, column, path } = locate(element);
  const key = constraint.attributes.map((name) => `${name}="${element.attributes[name]}"`).join(' ');
  const namesake = constraints.indexOf(constraint);
  return namesake ? [element.name, key, line, column, path, namesake] : [element.name, key, line, column, path];
}

function misplacedAmong(elements: XmlElement[], { records, locate }: RuleInput): MisplacedRecords | undefined {
  if (elements.length <= records.length) return undefined;
  const read = new Set(records.map(({ element }) => element));
  const strays = elements.filter((element) => !read.has(element));
  return strays[0] && { count: strays.length, first: locate(strays[0]) };
}

/** Equal for the same fault in each of a table's rows, whatever their values. */
const kindOfFault = ({ name }: XmlElement, message: string): string =>
  `${name} ${message.replace(/"[^"]*"|-?\d[\d.,]*/g, '')}`;

/** Runs the rules that need an element's tree, and gives each finding its spot and its record. */
export function runRules(top: XmlElement, input: RuleInput): RuleResult {
  const { context, findingsPerRule, locate, validation, records, items } = input;
  const findings: RuleResult['findings'] = [];
  const keys: UniqueKey[] = [];
  const counts: Record<string, number> = {};
  let omitted: RuleResult['omitted'];

  /** Counts a finding, and tells whether it is within the limit. */
  function admits(rule: string, repeatsSchema: true | undefined): boolean {
    const tally = tallyOf(rule, repeatsSchema);
    counts[tally] = (counts[tally] ?? 0) + 1;
    return counts[tally] <= findingsPerRule;
  }

  /** Of a systematic fault, only the first few in a batch need their places. */
  function admitsToGroup(key: string): boolean {
    const count = (items?.groups.get(key) ?? 0) + 1;
    items?.groups.set(key, count);
    return count <= MOST_LISTED;
  }

  function omit(rule: string, severity: FindingSeverity, repeatsSchema: true | undefined, group?: string): void {
    omitted ??= [];
    const known = omitted.find(
      (one) =>
        one.rule === rule && one.severity === severity && one.repeatsSchema === repeatsSchema && one.group === group,
    );
    if (known) known.count++;
    else omitted.push({ rule, severity, count: 1, repeatsSchema, group });
  }

  function add(rule: string, severity: FindingSeverity, notice: Notice<XmlElement>, repeatsSchema?: true): void {
    const { start } = notice.at;
    const owner = records.find(({ element }) => element.start <= start && start < element.end)?.summary;
    const record = notice.record ?? owner;
    const situationId = (record ?? records[0]?.summary)?.situationId;
    const schemaPlaces = input.awaitsFallback ? notice.schemaPlaces?.map(locate) : undefined;
    const finding = { rule, severity, message: notice.message, group: notice.group, ...locate(notice.at) };
    findings.push({ ...finding, situationId, recordId: record?.id, repeatsSchema, schemaPlaces });
  }

  function report(rule: Rule, notice: Notice<XmlElement>): void {
    const severity = notice.severity ?? rule.severity;
    const repeatsSchema = notice.schemaPlaces?.some((place) => validation?.faulty?.has(place)) || undefined;
    const { group } = notice;
    const isListed =
      group === undefined || admitsToGroup(groupKeyOf({ rule: rule.id, severity, group, repeatsSchema }));
    if (isListed && admits(rule.id, repeatsSchema)) add(rule.id, severity, notice, repeatsSchema);
    else omit(rule.id, severity, repeatsSchema, group);
  }

  for (const { element, message, isRepeat, rule = 'schema', group } of validation?.faults ?? []) {
    add(rule, isRepeat ? 'info' : 'error', { at: element, message, group });
  }
  if (validation?.omitted) omitted = [{ rule: 'schema', severity: 'error', count: validation.omitted }];
  for (const group in validation?.omittedByGroup) {
    const count = validation.omittedByGroup[group] as number;
    omitted = [...(omitted ?? []), { rule: 'schema', severity: 'error', count, group }];
  }
  for (const { element, id } of validation?.ids ?? []) {
    const { line, column, path } = locate(element);
    keys.push(['', id, line, column, path]);
  }
  const { descriptions = [], statuses, samples } = items?.content ?? {};
  const states = statuses ?? samples ?? [];
  let flawed: Set<XmlElement> | undefined;
  /** A value that was read as null has a rule of its own, or is marked as faulty. */
  function isFlawed(element: XmlElement): boolean {
    if (!flawed) {
      flawed = new Set();
      for (const { values } of states) for (const one of values) if (one.value === null) flawed.add(one.element);
    }
    return flawed.has(element);
  }
  const recordElements: XmlElement[] = [];
  visit(top, (element) => {
    const key = element.attributes !== NO_ATTRIBUTES && 'id' in element.attributes && uniqueKeyOf(element, input);
    if (key) keys.push(key);
    if (element.children.length) {
      if (RECORD_ELEMENTS.includes(element.name)) recordElements.push(element);
      return;
    }
    const rules = elementRulesFor(element.name);
    if (!rules.length || (items && isFlawed(element))) return;
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index] as Rule;
      const notice = rule.element?.check(element, context);
      if (!notice) continue;
      if (!items) report(rule, { ...notice, at: element });
      else report(rule, { group: kindOfFault(element, notice.message), ...notice, at: element });
    }
  });
  for (const record of records) {
    for (const rule of RECORD_RULES) for (const notice of rule.record?.(record, context) ?? []) report(rule, notice);
  }
  for (const row of descriptions) {
    for (const rule of TABLE_RULES) for (const notice of rule.tableRow?.(row) ?? []) report(rule, notice);
  }
  for (const state of states) {
    for (const rule of STATUS_RULES) {
      for (const notice of rule.status?.(state, items?.publicationTime, STALE_AFTER.get(state.layer)) ?? [])
        report(rule, notice);
    }
  }
  const national = validation?.national ?? 0;
  const slips = validation?.slips?.used.map((slip) => ({ ...slip, at: locate(slip.at) }));
  return { findings, omitted, keys, national, slips, strays: misplacedAmong(recordElements, input) };
}
