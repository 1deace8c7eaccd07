import { counted } from '../../base/wording.ts';
import { inDocumentOrder } from '../../document/positions.ts';
import type { Finding, FindingSeverity } from '../../model/finding.ts';
import type { Verdict } from '../../model/message.ts';
import { ruleById } from '../../rules/registry.ts';
import { type AlikeFindings, type FindingGroup, groupFindings } from '../finding-groups.ts';
import {
  describeContent,
  describeCounts,
  describeOwner,
  describeTotal,
  describeValidator,
  describeVerdict,
  type Report,
  type ReportedMessage,
  unlistedCause,
} from '../report.ts';

const SHOWN_OF_A_KIND = 3;

type Style = 'bold' | 'dim' | 'red' | 'yellow' | 'blue' | 'green';
/** Styles a text for a terminal. */
export type Paint = (style: Style, text: string) => string;

const plain: Paint = (_, text) => text;

const COLOURS: Record<FindingSeverity | Verdict, Style> = {
  error: 'red',
  warning: 'yellow',
  info: 'blue',
  valid: 'green',
  invalid: 'red',
  unchecked: 'yellow',
  unreadable: 'red',
};

/** A supplier's text must not move a terminal's cursor or start a line of its own. */
export const printable = (line: string): string => line.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, ' ');

/** Begins with `source:line:column`, which editors and terminals turn into a link. A fault on the wire has no place. */
export function findingLine(source: string, finding: Finding, paint: Paint = plain): string {
  const message = printable(finding.message);
  if (ruleById(finding.rule)?.group === 'wire') return message;
  const owner = describeOwner(finding);
  const place = paint('dim', printable(`${source}:${finding.line}:${finding.column}`));
  return `${place}  ${message}${owner ? paint('dim', printable(` (${owner})`)) : ''}`;
}

function alikeLines(source: string, alike: AlikeFindings, paint: Paint): string[] {
  const shown = alike.length > SHOWN_OF_A_KIND + 1 ? alike.slice(0, SHOWN_OF_A_KIND) : alike;
  const lines = shown.toSorted(inDocumentOrder).map((finding) => findingLine(source, finding, paint));
  const rest = (alike.length - shown.length).toLocaleString('en');
  const unseen = new Set(alike.map(({ message }) => message)).size - shown.length;
  const values = unseen > 0 ? `, with ${counted(unseen, 'other value')}` : '';
  return shown === alike ? lines : [...lines, paint('dim', `… and ${rest} more alike${values}`)];
}

function groupLines(source: string, { rule, severity, count, findings, alike }: FindingGroup, paint: Paint): string[] {
  const lines = alike.flatMap((kind) => alikeLines(source, kind, paint));
  if (count > findings.length) {
    lines.push(paint('dim', `… and ${counted(count - findings.length, 'finding')} past the limit`));
  }
  const title = `${paint(COLOURS[severity], severity)} ${paint('bold', rule)} (${count.toLocaleString('en')})`;
  return [`  ${title}`, ...lines.map((line) => `    ${line}`)];
}

function messageText(message: ReportedMessage, paint: Paint): string {
  const { source, findings, ruleCounts } = message;
  const cause = unlistedCause(message);
  const verdict = paint(COLOURS[message.verdict], printable(describeVerdict(message)));
  const validator = describeValidator(message);
  return [
    `${paint('bold', printable(source))}: ${verdict}; ${describeCounts(ruleCounts)}`,
    paint('dim', printable(`  ${describeContent(message)}${validator ? `; judged by ${validator}` : ''}`)),
    ...(cause ? [printable(`  ${cause}`)] : []),
    ...groupFindings(findings, ruleCounts).flatMap((group) => groupLines(source, group, paint)),
  ].join('\n');
}

export function* textParts({ messages }: Report, paint: Paint = plain): Generator<string> {
  for (const message of messages) yield `${messageText(message, paint)}\n${messages.length === 1 ? '' : '\n'}`;
  if (messages.length === 1) return;
  const counts = describeCounts(messages.flatMap(({ ruleCounts }) => ruleCounts));
  yield `${paint('bold', `${describeTotal(messages)}: ${counts}`)}\n`;
}
