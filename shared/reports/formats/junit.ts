import { counted } from '../../base/wording.ts';
import { type Markup, markup } from '../../document/write.ts';
import { FINDING_SEVERITIES } from '../../model/finding.ts';
import { type FindingGroup, groupFindings } from '../finding-groups.ts';
import { describeVerdict, type Report, type ReportedMessage, unlistedCause } from '../report.ts';
import { findingLine } from './text.ts';

interface TestCase {
  name: string;
  outcome: 'passed' | 'failed' | 'skipped';
  body?: Markup;
}

type Fails = (group: FindingGroup) => boolean;

function ruleCase(source: string, rule: string, groups: FindingGroup[], fails: Fails): TestCase {
  const lines = groups.flatMap(({ findings }) => findings.map((finding) => findingLine(source, finding))).join('\n');
  const failing = groups.find(fails);
  if (!failing) return { name: rule, outcome: 'passed', body: markup`<system-out>${lines}</system-out>` };
  const summary = `${counted(failing.count, 'finding')}: ${failing.findings[0]?.message}`;
  const body = markup`<failure type="${failing.severity}" message="${summary}">${lines}</failure>`;
  return { name: rule, outcome: 'failed', body };
}

/** A case for each rule that found something, and always one for the schema, so that a clean message shows too. */
function casesOf(message: ReportedMessage, fails: Fails): TestCase[] {
  const byRule = Map.groupBy(groupFindings(message.findings, message.ruleCounts), ({ rule }) => rule);
  const cases = [...byRule].map(([rule, groups]) => ruleCase(message.source, rule, groups, fails));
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

interface Totals {
  tests: number;
  failures: number;
  skipped: number;
}

function withCases({ tests, failures, skipped }: Totals, cases: TestCase[]): Totals {
  const count = (wanted: TestCase['outcome']): number => cases.filter(({ outcome }) => outcome === wanted).length;
  return { tests: tests + cases.length, failures: failures + count('failed'), skipped: skipped + count('skipped') };
}

const NO_CASES: Totals = { tests: 0, failures: 0, skipped: 0 };

/** Jenkins's schema allows `skipped` on a suite, but not on `testsuites`. */
const totalsXml = ({ tests, failures }: Totals): Markup => markup`tests="${tests}" failures="${failures}" errors="0"`;

/** Goes through the messages twice, because the totals come first. */
export function* junitParts({ messages, createdAt, failOn = 'error', byDefect }: Report): Generator<string> {
  const timestamp = new Date(createdAt).toISOString().slice(0, 19);
  const { baseline, defects = [] } = byDefect?.report ?? {};
  const fails: Fails = ({ rule, severity }) =>
    FINDING_SEVERITIES.indexOf(severity) <= FINDING_SEVERITIES.indexOf(failOn) &&
    (!baseline || defects.some((one) => one.baseline === 'new' && one.rule === rule && one.severity === severity));
  let all = NO_CASES;
  for (const message of messages) {
    all = withCases(all, casesOf(message, fails));
    yield '';
  }
  yield markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="datex-viewer check" ${totalsXml(all)}>\n`.text;
  for (const message of messages) {
    const { source } = message;
    const cases = casesOf(message, fails);
    const own = withCases(NO_CASES, cases);
    yield markup`  <testsuite name="${source}" timestamp="${timestamp}" ${totalsXml(own)} skipped="${own.skipped}">
${cases.map(({ name, body }) => markup`    <testcase classname="${source}" name="${name}">${body}</testcase>\n`)}  </testsuite>\n`
      .text;
  }
  yield '</testsuites>\n';
}
