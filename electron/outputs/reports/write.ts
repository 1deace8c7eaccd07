import { basename } from 'node:path';
import type { Readable } from 'node:stream';
import { styleText } from 'node:util';
import { type Evidence, excerpted, htmlReport } from '../../../shared/reports/formats/html.ts';
import { jsonReport } from '../../../shared/reports/formats/json.ts';
import { junitReport } from '../../../shared/reports/formats/junit.ts';
import { textReport } from '../../../shared/reports/formats/text.ts';
import type { Report, ReportedMessage, ReportFormat } from '../../../shared/reports/report.ts';
import { toUtf8 } from '../../platform/bytes/decode.ts';
import { PRODUCT_NAME, PRODUCT_VERSION } from '../../platform/product.ts';
import { lossEntries } from '../exports/messages.ts';
import { fileNamePart } from '../exports/names.ts';
import { writeNewFile } from '../exports/new-file.ts';
import { type ZipEntry, zipOf } from '../exports/zip-stream.ts';
import { positionKey, readExcerpts } from './excerpts.ts';

/** Gives the bytes of the report's message at that index, without compression. */
export type OpenMessage = (index: number) => AsyncIterable<Uint8Array>;

/** A message that is cut off or past a limit still gives the bytes before its fault. */
async function* untilFault(message: ReportedMessage, bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* bytes;
  } catch (error) {
    if (message.verdict !== 'unreadable') throw error;
  }
}

async function htmlOf(report: Report, open: OpenMessage, files: (string | undefined)[] = []): Promise<string> {
  const evidence: Evidence[] = [];
  for (const [index, message] of report.messages.entries()) {
    const positions = message.lost ? [] : excerpted(message);
    const text = (): AsyncIterable<Buffer> => toUtf8(untilFault(message, open(index)), { charset: message.charset });
    const excerpts = positions.length ? await readExcerpts(text(), positions) : undefined;
    evidence.push({ excerptAt: (position) => excerpts?.get(positionKey(position)), file: files[index] });
  }
  return htmlReport(report, evidence, `${PRODUCT_NAME} ${PRODUCT_VERSION}`);
}

/** Text is coloured where the `stream` that it is meant for is a terminal that wants colour. */
export async function formatReport(
  report: Report,
  format: ReportFormat,
  open: OpenMessage,
  stream?: NodeJS.WritableStream,
): Promise<string> {
  if (format === 'html') return htmlOf(report, open);
  if (format === 'text') return textReport(report, stream && ((style, text) => styleText(style, text, { stream })));
  return { json: jsonReport, junit: junitReport }[format](report);
}

/** The report as HTML and JSON, with every message that it lists: a fault between deliveries needs both as proof. */
export async function evidenceZip(report: Report, open: OpenMessage): Promise<Readable> {
  const digits = String(report.messages.length).length;
  const messages = report.messages.map((message, index): ZipEntry & { reason?: string } => {
    const stem = basename(message.source.split('?')[0] ?? '').replace(/(\.xml|\.json)?(\.gz)?$/i, '');
    const path = `messages/${String(index + 1).padStart(digits, '0')}_${fileNamePart(stem)}.${message.encoding ?? 'xml'}`;
    return { path, reason: message.lost, content: () => untilFault(message, open(index)) };
  });
  const html = await htmlOf(
    report,
    open,
    messages.map(({ path, reason }) => (reason ? undefined : path)),
  );
  return zipOf([
    { path: 'report.html', content: () => [Buffer.from(html)] },
    { path: 'report.json', content: () => [Buffer.from(jsonReport(report))] },
    ...messages.filter(({ reason }) => !reason),
    ...lossEntries(messages.flatMap(({ path, reason }) => (reason ? { file: path, reason } : []))),
  ]);
}

export async function writeEvidence(report: Report, open: OpenMessage, zipPath: string): Promise<void> {
  await writeNewFile(zipPath, () => evidenceZip(report, open));
}
