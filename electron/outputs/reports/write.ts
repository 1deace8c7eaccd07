import { basename } from 'node:path';
import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { styleText } from 'node:util';
import { utc } from '../../../shared/base/wording.ts';
import { type Evidence, excerpted, htmlReport } from '../../../shared/reports/formats/html.ts';
import { jsonParts } from '../../../shared/reports/formats/json.ts';
import { junitParts } from '../../../shared/reports/formats/junit.ts';
import { type Paint, textParts } from '../../../shared/reports/formats/text.ts';
import type { Report, ReportFormat } from '../../../shared/reports/report.ts';
import { toUtf8 } from '../../platform/bytes/decode.ts';
import { PRODUCT_NAME, PRODUCT_VERSION } from '../../platform/product.ts';
import { fileNamePart } from '../exports/names.ts';
import { writeNewFile } from '../exports/new-file.ts';
import type { Exhibit } from './evidence.ts';
import { positionKey, readExcerpts, untilFault } from './excerpts.ts';

/** Gives the bytes of the report's message at that index, without compression. */
export type OpenMessage = (index: number) => AsyncIterable<Uint8Array>;

async function htmlOf(report: Report, open: OpenMessage, files: (string | undefined)[] = []): Promise<string> {
  const { byDefect, messages } = report;
  if (byDefect?.replacesHtml) {
    const fileOf = new Map(messages.map(({ id }, index) => [id, files[index]]));
    for (const example of byDefect.report.defects.flatMap(({ examples }) => examples))
      example.file = fileOf.get(example.messageId);
    return (await import('./supplier-files.ts')).formatSupplierReport(byDefect.report, 'html');
  }
  const evidence: Evidence[] = [];
  for (const [index, message] of report.messages.entries()) {
    const positions = message.lost ? [] : excerpted(message);
    const text = (): AsyncIterable<Buffer> => toUtf8(untilFault(message, open(index)), { charset: message.charset });
    const excerpts = positions.length ? await readExcerpts(text(), positions) : undefined;
    evidence.push({ excerptAt: (position) => excerpts?.get(positionKey(position)), file: files[index] });
  }
  return htmlReport(report, evidence, `${PRODUCT_NAME} ${PRODUCT_VERSION}`);
}

/**
 * Piece by piece, with other work let in between, since there may be any number of messages. Text is coloured where
 * the `stream` that it is meant for is a terminal that wants colour.
 */
export async function* reportParts(
  report: Report,
  format: ReportFormat,
  open: OpenMessage,
  stream?: NodeJS.WritableStream,
): AsyncGenerator<string> {
  if (format === 'html') return yield await htmlOf(report, open);
  const paint: Paint | undefined = stream && ((style, text) => styleText(style, text, { stream }));
  for (const part of format === 'text'
    ? textParts(report, paint)
    : { json: jsonParts, junit: junitParts }[format](report)) {
    if (part) yield part;
    await nextTurn();
  }
  if (format === 'text' && report.byDefect?.report.baseline) {
    yield (await import('../../../shared/reports/supplier/text.ts')).baselineText(report.byDefect.report);
  }
}

/** The report with every message that it lists: a fault between deliveries needs both as proof. */
export async function evidenceZip(report: Report, open: OpenMessage): Promise<Readable> {
  const digits = String(report.messages.length).length;
  const exhibits = report.messages.map((message, index): Exhibit => {
    const stem = basename(message.source.split('?')[0] ?? '').replace(/(\.xml|\.json)?(\.gz)?$/i, '');
    const file = `messages/${String(index + 1).padStart(digits, '0')}_${fileNamePart(stem)}.${message.encoding ?? 'xml'}`;
    return { file, message, open: () => open(index) };
  });
  const files = exhibits.map(({ file, message }) => (message.lost ? undefined : file));
  const html = await htmlOf(report, open, files);
  const { evidenceOf } = await import('./evidence.ts');
  return evidenceOf({ createdAt: utc(report.createdAt) }, html, reportParts(report, 'json', open), exhibits);
}

export async function writeEvidence(report: Report, open: OpenMessage, zipPath: string): Promise<void> {
  await writeNewFile(zipPath, () => evidenceZip(report, open));
}
