import { type AlikeFindings, type FindingGroup, groupFindings } from '../findings/groups.ts';
import type { Finding } from '../model/finding.ts';
import { counted } from '../rules/support/words.ts';
import {
  describeContent,
  describeCounts,
  describeOwner,
  describeVerdict,
  type Report,
  type ReportedMessage,
} from './report.ts';

const SHOWN_OF_A_KIND = 3;

/** A supplier's text must not move a terminal's cursor or start a line of its own. */
export const printable = (line: string): string => line.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, ' ');

/** Begins with `source:line:column`, which editors and terminals turn into a link. */
export function findingLine(source: string, finding: Finding): string {
  const owner = describeOwner(finding);
  return printable(`${source}:${finding.line}:${finding.column}  ${finding.message}${owner ? ` (${owner})` : ''}`);
}

function alikeLines(source: string, alike: AlikeFindings): string[] {
  const shown = alike.length > SHOWN_OF_A_KIND + 1 ? alike.slice(0, SHOWN_OF_A_KIND) : alike;
  const lines = shown.map((finding) => findingLine(source, finding));
  return shown === alike ? lines : [...lines, `… and ${(alike.length - shown.length).toLocaleString('en')} more alike`];
}

function groupLines(source: string, { rule, severity, count, findings, alike }: FindingGroup): string[] {
  const lines = alike.flatMap((kind) => alikeLines(source, kind));
  if (count > findings.length) lines.push(`… and ${counted(count - findings.length, 'finding')} past the limit`);
  return [`  ${severity} ${rule} (${count.toLocaleString('en')})`, ...lines.map((line) => `    ${line}`)];
}

function messageText(message: ReportedMessage): string {
  return [
    printable(`${message.source}: ${describeVerdict(message)}; ${describeCounts(message.ruleCounts)}`),
    printable(`  ${describeContent(message)}`),
    ...groupFindings(message.findings, message.ruleCounts).flatMap((group) => groupLines(message.source, group)),
  ].join('\n');
}

export function textReport({ messages }: Report): string {
  const blocks = messages.map(messageText);
  if (messages.length !== 1) {
    const counts = describeCounts(messages.flatMap((message) => message.ruleCounts));
    blocks.push(`${counted(messages.length, 'message')}: ${counts}`);
  }
  return `${blocks.join('\n\n')}\n`;
}
