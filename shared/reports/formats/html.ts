import { counted } from '../../base/wording.ts';
import type { Position } from '../../document/positions.ts';
import { type Markup, markup } from '../../document/write.ts';
import type { Finding, RuleCount } from '../../model/finding.ts';
import { ruleById } from '../../rules/registry.ts';
import { type AlikeFindings, countBySeverity, type FindingGroup, groupFindings } from '../finding-groups.ts';
import {
  describeContent,
  describeCounts,
  describeOwner,
  describeTotal,
  describeValidator,
  type Report,
  type ReportedMessage,
  unlistedCause,
} from '../report.ts';
import type { Excerpt } from '../supplier/model.ts';
import { excerptHtml, facts, label, page } from './html-page.ts';

/** What the page needs of a message besides its assessment. */
export interface Evidence {
  excerptAt(position: Position): Excerpt | undefined;
  /** The message's path beside the report, in an evidence zip. */
  file?: string;
}

const EXCERPTS_OF_A_RULE = 25;
const PLACES_OF_A_KIND = 50;

const displayTime = (time: number): string => `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
const groupsOf = ({ findings, ruleCounts }: ReportedMessage): FindingGroup[] => groupFindings(findings, ruleCounts);

/** The findings that the page shows with their XML: the first of each kind. */
export function excerpted(message: ReportedMessage): Finding[] {
  return groupsOf(message)
    .filter(({ rule }) => ruleById(rule)?.group !== 'wire')
    .flatMap(({ alike }) => alike.slice(0, EXCERPTS_OF_A_RULE).map(([first]) => first));
}

function placeOf(finding: Finding): string {
  return [`Line ${finding.line}, column ${finding.column}`, describeOwner(finding)].filter(Boolean).join(' · ');
}

function othersHtml(others: Finding[]): Markup {
  const rest = others.length - PLACES_OF_A_KIND;
  const items = others
    .slice(0, PLACES_OF_A_KIND)
    .map((finding) => markup`<li><span class="quiet">${placeOf(finding)}:</span> ${finding.message}</li>\n`);
  return markup`<details><summary>${others.length.toLocaleString('en')} more alike</summary><ul>
${items}${rest > 0 && markup`<li>… and ${rest.toLocaleString('en')} more</li>`}</ul></details>`;
}

function kindHtml([first, ...others]: AlikeFindings, { excerptAt }: Evidence): Markup {
  const onTheWire = ruleById(first.rule)?.group === 'wire';
  const excerpt = !onTheWire && excerptAt(first);
  return markup`<div class="finding"><p>${first.message}</p>
${!onTheWire && markup`<p class="quiet">${placeOf(first)} · <code>${first.path}</code></p>`}
${excerpt && excerptHtml(excerpt)}
${others.length > 0 && othersHtml(others)}</div>\n`;
}

function groupHtml({ rule, severity, count, findings, alike }: FindingGroup, evidence: Evidence): Markup {
  const kept = count > findings.length ? `, the first ${findings.length.toLocaleString('en')} kept` : '';
  return markup`<h3>${label(severity)} <a href="#rule-${rule}">${rule}</a>
<span class="quiet">${counted(count, 'finding')}${kept}</span></h3>
${alike.map((kind) => kindHtml(kind, evidence))}`;
}

function messageHtml(message: ReportedMessage, index: number, evidence: Evidence): Markup {
  const { source, verdict, schema, publicationTime, creator, size, sha256 } = message;
  return markup`<section id="message-${index + 1}"><h2 class="sheet">${source}</h2>
${facts([
  ['Verdict', markup`${label(verdict)} ${describeCounts(message.ruleCounts)}`],
  ['Cause', unlistedCause(message)],
  ['Schema used', schema ?? 'none'],
  ['Judged by', describeValidator(message)],
  ['Content', describeContent(message)],
  ['Published', publicationTime === null ? null : `${displayTime(publicationTime)}${creator ? ` by ${creator}` : ''}`],
  ['Size', counted(size, 'byte')],
  ['SHA-256', markup`<code>${sha256}</code>`],
  ['XML lost', message.lost && `${message.lost} The findings were made when it was received.`],
  ['Copy', evidence.file && markup`<code>${evidence.file}</code>`],
])}
${groupsOf(message).map((group) => groupHtml(group, evidence))}</section>\n`;
}

function messagesTable(messages: ReportedMessage[]): Markup {
  const rows = messages.map(
    ({ source, publicationTime, verdict, ruleCounts }, index) => markup`<tr><td class="number quiet">${index + 1}</td>
<td><a href="#message-${index + 1}">${source}</a></td><td class="tight">${publicationTime !== null && displayTime(publicationTime)}</td>
<td>${label(verdict)}</td><td class="tight">${describeCounts(ruleCounts)}</td></tr>\n`,
  );
  return markup`<table><thead><tr><th class="number">No.</th><th>Message</th><th>Published</th><th>Schema verdict</th><th>Findings</th></tr></thead>
<tbody>${rows}</tbody></table>`;
}

/** Each rule is explained once, however many messages break it. */
function rulesTable(messages: ReportedMessage[]): Markup {
  const groups = groupFindings(messages.flatMap(({ findings }) => findings));
  const counts = messages.flatMap(({ ruleCounts }) => ruleCounts);
  const rows = [...Map.groupBy(groups, ({ rule }) => rule)].map(([id, own]) => {
    const rule = ruleById(id);
    const total = counts.reduce((sum, { rule, count }) => (rule === id ? sum + count : sum), 0);
    return markup`<tr id="rule-${id}"><td class="tight">${own[0] && label(own[0].severity)} ${id}</td>
<td class="number">${total.toLocaleString('en')}</td>
<td><p>${rule?.description} <span class="quiet">${rule?.why}${rule?.source && ` (${rule.source})`}</span></p>
${rule && markup`<p><b>Remedy:</b> ${rule.remedy}</p>`}</td></tr>\n`;
  });
  return markup`<table><thead><tr><th>Rule</th><th class="number">Findings</th><th>What it asks, and why</th></tr></thead>
<tbody>${rows}</tbody></table>`;
}

function toneOf(messages: ReportedMessage[], counts: RuleCount[]): 'error' | 'warning' | 'valid' {
  const { error, warning } = countBySeverity(counts);
  if (error) return 'error';
  return warning || messages.some(({ verdict }) => verdict !== 'valid') ? 'warning' : 'valid';
}

function summaryHtml(messages: ReportedMessage[]): Markup {
  const counts = messages.flatMap(({ ruleCounts }) => ruleCounts);
  const tone = toneOf(messages, counts);
  return markup`<p class="summary ${tone}"><b>${describeCounts(counts).replace(/^n/, 'N')}</b>
in ${describeTotal(messages)}</p>
${messages.length > 1 && messagesTable(messages)}${counts.length > 0 && rulesTable(messages)}`;
}

/** One page that loads nothing and runs nothing. `evidence` is in the order of the report's messages. */
export function htmlReport({ messages, createdAt }: Report, evidence: Evidence[], product: string): string {
  const sections = messages.map((message, index) => messageHtml(message, index, evidence[index] as Evidence));
  return page(
    'DATEX II feed report',
    markup`<p class="quiet">${displayTime(createdAt)} · ${product} · Lines and columns count from 1 in each message as received.</p>
${summaryHtml(messages)}
${sections}`,
  );
}
