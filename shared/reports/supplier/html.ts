import { counted, shortened } from '../../base/wording.ts';
import { type Markup, markup } from '../../document/write.ts';
import { BASELINE_META, encodeBaseline } from '../defects/baseline.ts';
import { excerptHtml, facts, label, page } from '../formats/html-page.ts';
import type { Defect, Example, KnownDefect, SupplierReport } from './model.ts';
import { longestOutages } from './outages.ts';
import {
  conclusionOf,
  contentFactsOf,
  describeDuration,
  describePeriod,
  describePresence,
  describeReach,
  factsOf,
  headerLines,
  outageCount,
  shortPath,
  shownTime,
  tasksOf,
} from './wording.ts';

const SHOWN_TASKS = 5;
const SHOWN_OUTAGES = 10;
/** The rest take a line each. */
const DETAILED_DEFECTS = 50;

const marks = ({ baseline, accepted }: Defect): Markup =>
  markup`${baseline && baseline !== 'still there' && markup` <span class="label ${baseline === 'new' ? 'info' : 'valid'}">${baseline}</span>`}${accepted && markup` <span class="label quiet">accepted</span>`}`;

const placeHtml = ({ path }: KnownDefect): Markup | false => path !== '/' && markup`<code>${shortPath(path)}</code>`;

function tasksHtml({ defects }: SupplierReport): Markup | false {
  const tasks = tasksOf(defects);
  const rows = tasks.slice(0, SHOWN_TASKS).map(([first, ...others]) => {
    const number = defects.indexOf(first) + 1;
    const place = placeHtml(first);
    return markup`<tr><td class="number"><a href="#defect-${number}">${number}</a></td><td>${label(first.severity)}</td>
<td><b>${shortened(first.message, 220)}</b>${marks(first)}
<p class="quiet">${first.remedy} ${place && markup`At&#160;${place}${others.length > 0 && ` and in ${counted(others.length, 'other place')}`}.`}</p></td>
<td class="reach">${describeReach({ ...first, count: 0 })}<p class="quiet">${describePresence(first)}</p></td></tr>\n`;
  });
  const rest = tasks.slice(SHOWN_TASKS).flat().length;
  return (
    rows.length > 0 &&
    markup`<h2>What to mend first</h2><table><tbody>${rows}</tbody></table>
${rest > 0 && markup`<p class="quiet"><a href="#defects">${counted(rest, 'lesser defect')}</a> below.</p>`}`
  );
}

function outagesHtml(report: SupplierReport): Markup | false {
  const shown = longestOutages(report.outages, SHOWN_OUTAGES);
  const total = outageCount(report);
  const rows = shown.map(
    (outage) => markup`<tr><td class="tight">${describePeriod(outage.from, outage.to)}</td>
<td class="length">${describeDuration(outage)}</td><td>${outage.cause}${report.addresses.length > 1 && markup`<p class="quiet">${outage.address}</p>`}</td></tr>\n`,
  );
  const title = total > shown.length ? `The ${shown.length} longest of ${counted(total, 'outage')}` : 'Outages';
  return total > 0 && markup`<h2>${title}</h2><table><tbody>${rows}</tbody></table>`;
}

function exampleHtml(example: Example, { message }: Defect, { timesOf }: SupplierReport): Markup {
  const { time, source, line, column, recordId, headers, excerpt, file } = example;
  const place = [
    timesOf === 'receipt' ? `Received ${shownTime(time)}` : source,
    !headers && `line ${line}, column ${column}`,
    recordId && `record ${recordId}`,
    file,
  ];
  return markup`<div class="finding">${example.message !== message && markup`<p>${example.message}</p>`}
<p class="quiet">${place.filter(Boolean).join(' · ')}</p>${headers ? markup`<pre>\n${headerLines(headers).join('\n')}</pre>` : excerpt && excerptHtml(excerpt)}</div>\n`;
}

function defectHtml(defect: Defect, index: number, report: SupplierReport): Markup {
  const { severity, message, path, why, remedy, standard, rule, note, firstSeen, lastSeen, examples } = defect;
  return markup`<section id="defect-${index + 1}"><div class="together"><h3>${index + 1}. ${label(severity)} ${message}${marks(defect)}</h3>
${facts([
  ['Where', path === '/' ? null : markup`<code>${path}</code>`],
  ['Remedy', remedy],
  ['Why it matters', why],
  ['Source', `${standard ? `${standard}; ` : ''}rule ${rule}`],
  ['Seen', `${describeReach(defect)}; ${describePeriod(firstSeen, lastSeen)}; ${describePresence(defect)}`],
  ['Our note', note && markup`<span class="written">${note}</span>`],
])}</div>
${examples.map((example) => exampleHtml(example, defect, report))}</section>\n`;
}

function defectsHtml(report: SupplierReport): Markup | false {
  const { defects } = report;
  const rest = defects.slice(DETAILED_DEFECTS).map(
    (
      defect,
      index,
    ) => markup`<tr id="defect-${DETAILED_DEFECTS + index + 1}"><td class="number">${DETAILED_DEFECTS + index + 1}</td>
<td>${label(defect.severity)}</td><td>${defect.message}${marks(defect)} ${placeHtml(defect)}${defect.note && markup`<p>Our note: ${defect.note}</p>`}</td><td class="reach">${describeReach(defect)}</td></tr>\n`,
  );
  return (
    defects.length > 0 &&
    markup`<h2 id="defects" class="sheet">Every defect, in order of harm</h2>
<p class="quiet">A defect is one thing to mend, however often it shows. Lines and columns count from 1 in the message as you sent it.</p>
${defects.slice(0, DETAILED_DEFECTS).map((defect, index) => defectHtml(defect, index, report))}
${rest.length > 0 && markup`<table><tbody>${rest}</tbody></table>`}`
  );
}

const listHtml = (title: string, defects: KnownDefect[] = []): Markup | false =>
  defects.length > 0 &&
  markup`<h2>${title}</h2><ul>${defects.map((defect) => markup`<li>${label(defect.severity)} ${defect.message} ${placeHtml(defect)}</li>\n`)}</ul>`;

/** One page that loads nothing and runs nothing. */
export function supplierHtml(report: SupplierReport, product: string): string {
  const { supplier, createdAt, caveats, baseline } = report;
  const content = contentFactsOf(report);
  const { tone, headline, detail } = conclusionOf(report);
  return page(
    `DATEX II feed report: ${supplier}`,
    markup`${facts(factsOf(report))}
<p class="summary ${tone === 'ok' ? 'valid' : tone}"><b>${headline}.</b> <span>${detail}</span></p>
${tasksHtml(report)}${outagesHtml(report)}
${content.length > 0 && markup`<h2>Content</h2>${facts(content)}`}
${caveats.length > 0 && markup`<h2>What we could not check</h2>${caveats.map((caveat) => markup`<p>${caveat}</p>`)}`}
${listHtml('Mended since the last report', baseline?.mended)}${listHtml('Reported before, and not checked this time', baseline?.unchecked)}
${defectsHtml(report)}
<p class="quiet colophon">Made on ${shownTime(createdAt)} with ${product}.</p>`,
    markup`<meta name="${BASELINE_META}" content="${encodeBaseline(report)}">`,
  );
}
