import { printable } from '../formats/text.ts';
import type { Defect, KnownDefect, SupplierReport } from './model.ts';
import { longestOutages } from './outages.ts';
import {
  conclusionOf,
  contentFactsOf,
  describeDuration,
  describePeriod,
  describePresence,
  describeReach,
  factsOf,
  outageCount,
  severityWord,
} from './wording.ts';

const SHOWN_OUTAGES = 20;

const defectLine = (defect: KnownDefect): string =>
  `${severityWord(defect)} ${defect.rule}: ${defect.message}${defect.path === '/' ? '' : ` At ${defect.path}`}`;

function defectLines(defect: Defect, index: number): string[] {
  const { path, firstSeen, lastSeen, why, remedy, standard, note, accepted, baseline, examples } = defect;
  const marks = [baseline, accepted && 'accepted'].filter(Boolean).map((mark) => ` [${mark}]`);
  const details = [
    path !== '/' && `At ${path}`,
    `${describeReach(defect)}; ${describePeriod(firstSeen, lastSeen)}; ${describePresence(defect)}`,
    `Why: ${why}${standard ? ` (${standard})` : ''}`,
    `Remedy: ${remedy}`,
    note && `Our note: ${note}`,
    ...examples.map(({ headers, source, time, line, column, recordId }) =>
      headers
        ? `Answer of ${time}: ${Object.entries(headers.response)
            .map((header) => header.join(': '))
            .join(' | ')}`
        : `Example: ${source} of ${time}, line ${line}, column ${column}${recordId ? `, record ${recordId}` : ''}`,
    ),
  ];
  const title = `${index + 1}. ${severityWord(defect)} ${defect.rule}${marks.join('')}: ${defect.message}`;
  return ['', title, ...details.filter(Boolean).map((line) => `   ${line}`)];
}

const section = (title: string, lines: string[]): string[] =>
  lines.length ? ['', title, ...lines.map((line) => `  ${line}`)] : [];

export function supplierText(report: SupplierReport): string {
  const { headline, detail } = conclusionOf(report);
  const outages = longestOutages(report.outages, SHOWN_OUTAGES).map(
    (outage) => `${describePeriod(outage.from, outage.to)} (${describeDuration(outage)}): ${outage.cause}`,
  );
  const lines = [
    `DATEX II feed report: ${report.supplier}`,
    ...[...factsOf(report), ...contentFactsOf(report)].map(([name, value]) => `${`${name}:`.padEnd(14)}${value}`),
    '',
    `${headline}. ${detail}`,
    ...report.caveats,
    ...section(outageCount(report) > outages.length ? `The ${outages.length} longest outages` : 'Outages', outages),
    ...report.defects.flatMap(defectLines),
    ...section('Mended', report.baseline?.mended.map(defectLine) ?? []),
    ...section('Not checked this time', report.baseline?.unchecked.map(defectLine) ?? []),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}

/** What `check` adds to its text. */
export function baselineText({ defects, baseline }: SupplierReport): string {
  const fresh = defects.filter((defect) => defect.baseline === 'new');
  const known = defects.filter((defect) => defect.baseline === 'still there');
  const lines = [
    '',
    `Against the baseline: ${fresh.length} new, ${baseline?.mended.length} mended, ${known.length} still there`,
    ...section('New', fresh.map(defectLine)),
    ...section('Mended', baseline?.mended.map(defectLine) ?? []),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
