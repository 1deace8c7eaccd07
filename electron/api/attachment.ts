import { Readable } from 'node:stream';
import type { ReportFormat } from '../../shared/reports/report.ts';
import type { Bytes } from '../platform/bytes/byte-reader.ts';

export const REPORT_FILES: Record<ReportFormat, { extension: string; type: string }> = {
  text: { extension: 'txt', type: 'text/plain; charset=utf-8' },
  json: { extension: 'json', type: 'application/json; charset=utf-8' },
  junit: { extension: 'junit.xml', type: 'application/xml; charset=utf-8' },
  html: { extension: 'html', type: 'text/html; charset=utf-8' },
};

/** An answer to be saved as a file. A supplier's content in it is never run or shown as a page of ours. */
export function attachment(name: string, type: string, content: Bytes): Response {
  const stream = content instanceof Readable ? content : Readable.from(content, { objectMode: false });
  return new Response(Readable.toWeb(stream) as ReadableStream, {
    headers: {
      'content-type': type,
      'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name)}`,
      'x-content-type-options': 'nosniff',
    },
  });
}
