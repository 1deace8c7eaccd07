import type { Readable } from 'node:stream';
import { supplierHtml } from '../../../shared/reports/supplier/html.ts';
import {
  type SeenMessage,
  type SupplierReport,
  type SupplierReportFormat,
  sourceOf,
} from '../../../shared/reports/supplier/model.ts';
import { longestOutages } from '../../../shared/reports/supplier/outages.ts';
import { supplierText } from '../../../shared/reports/supplier/text.ts';
import { ruleById } from '../../../shared/rules/registry.ts';
import { PRODUCT_NAME, PRODUCT_VERSION } from '../../platform/product.ts';
import { lossOrRethrow } from '../../storage/lost-messages.ts';
import { fileNamePart } from '../exports/names.ts';
import { type Exhibit, evidenceOf } from './evidence.ts';
import type { ReportSource } from './source.ts';

const CITED_OUTAGES = 10;

export function formatSupplierReport(report: SupplierReport, format: SupplierReportFormat): string {
  if (format === 'html') return supplierHtml(report, `${PRODUCT_NAME} ${PRODUCT_VERSION}`);
  return format === 'text' ? supplierText(report) : `${JSON.stringify(report, null, 2)}\n`;
}

/** For each message that the report cites, the ids of the defects that it proves. */
function citedMessages({ defects, outages }: SupplierReport, source: ReportSource): Map<string, Set<string>> {
  const cited = new Map<string, Set<string>>();
  const cite = (id: string | undefined, ...defectIds: string[]): unknown =>
    id && cited.set(id, new Set([...(cited.get(id) ?? []), ...defectIds]));
  for (const { id, rule, examples } of defects) {
    for (const { messageId } of examples) {
      cite(messageId, id);
      const message = ruleById(rule)?.group === 'delivery' && source.message(messageId);
      if (message) cite(source.before(message)?.id, id);
    }
  }
  for (const { messageId } of longestOutages(outages, CITED_OUTAGES)) cite(messageId);
  return cited;
}

async function lossOf(source: ReportSource, { id }: SeenMessage): Promise<string | undefined> {
  try {
    for await (const _ of source.bytes(id));
    return undefined;
  } catch (error) {
    return lossOrRethrow(error).reason;
  }
}

/** The report with the messages that it cites. A fault between deliveries needs the one before as proof too. */
export async function supplierEvidence(report: SupplierReport, source: ReportSource): Promise<Readable> {
  const exhibits = new Map<string, Exhibit>();
  for (const [id, defects] of [...citedMessages(report, source)].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const message = source.message(id);
    if (!message) continue;
    const extension = message.version === null ? 'txt' : (message.encoding ?? 'xml');
    exhibits.set(id, {
      file: `messages/${fileNamePart(id)}.${extension}`,
      message: { ...message, source: sourceOf(message), lost: await lossOf(source, message) },
      defects: [...defects],
      open: () => source.bytes(id),
    });
  }
  for (const example of report.defects.flatMap(({ examples }) => examples)) {
    const exhibit = exhibits.get(example.messageId);
    if (exhibit && !exhibit.message.lost) example.file = exhibit.file;
  }
  const { supplier, from, to, createdAt } = report;
  return evidenceOf(
    { supplier, from, to, createdAt },
    formatSupplierReport(report, 'html'),
    [formatSupplierReport(report, 'json')],
    [...exhibits.values()],
  );
}
