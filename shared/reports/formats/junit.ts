import { counted } from '../../base/wording.ts';
import { type Markup, markup } from '../../document/write.ts';
import { FINDING_SEVERITIES, type FindingSeverity } from '../../model/finding.ts';
import { type FindingGroup, groupFindings } from '../finding-groups.ts';
import { describeVerdict, type Report, type ReportedMessage, unlistedCause } from '../report.ts';
import { findingLine } from './text.ts';

interface TestCase {
  name: string;
  outcome: 'passed' | 'failed' | 'skipped';
  body?: Markup;
}

function ruleCase(source: string, rule: string, groups: FindingGroup[], failOn: FindingSeverity): TestCase {
  const lines = groups.flatMap(({ findings }) => findings.map((finding) => findingLine(source, finding))).join('\n');
  const failing = groups.find(
    ({ severity }) => FINDING_SEVERITIES.indexOf(severity) <= FINDING_SEVERITIES.indexOf(failOn),
  );
  if (!failing) return { name: rule, outcome: 'passed', body: markup`<system-out>${lines}</system-out>` };
  const summary = `${counted(failing.count, 'finding')}: ${failing.findings[0]?.message}`;
  const body = markup`<failure type="${failing.severity}" message="${summary}">${lines}</failure>`;
  return { name: rule, outcome: 'failed', body };
}

/** A case for each rule that found something, and always one for the schema, so that a clean message shows too. */
function casesOf(message: ReportedMessage, failOn: FindingSeverity): TestCase[] {
  const byRule = Map.groupBy(groupFindings(message.findings, message.ruleCounts), ({ rule }) => rule);
  const cases = [...byRule].map(([rule, groups]) => ruleCase(message.source, rule, groups, failOn));
  const cause = unlistedCause(message);
  if (cause)
    cases.push({ name: 'readable', outcome: 'failed', body: markup`<failure type="error" message="${cause}"/>` });
  if (byRule.has('schema')) return cases;
  if (message.verdict === 'valid') return [{ name: 'schema', outcome: 'passed' }, ...cases];
  return [
    { name: 'schema', outcome: 'skipped', body: markup`<skipped message="${describeVerdict(message)}"/>` },
    ...cases,
  ];
}

const count = (cases: TestCase[], wanted: TestCase['outcome']): number =>
  cases.filter(({ outcome }) => outcome === wanted).length;

/** Jenkins's schema allows `skipped` on a suite, but not on `testsuites`. */
const totals = (cases: TestCase[]): Markup =>
  markup`tests="${cases.length}" failures="${count(cases, 'failed')}" errors="0"`;

export function junitReport({ messages, createdAt, failOn = 'error' }: Report): string {
  const timestamp = new Date(createdAt).toISOString().slice(0, 19);
  const suites = messages.map((message) => ({ source: message.source, cases: casesOf(message, failOn) }));
  const written = suites.map(
    ({
      source,
      cases,
    }) => markup`  <testsuite name="${source}" timestamp="${timestamp}" ${totals(cases)} skipped="${count(cases, 'skipped')}">
${cases.map(({ name, body }) => markup`    <testcase classname="${source}" name="${name}">${body}</testcase>\n`)}  </testsuite>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="datex-viewer check" ${totals(suites.flatMap(({ cases }) => cases))}>
${written}</testsuites>\n`.text;
}
