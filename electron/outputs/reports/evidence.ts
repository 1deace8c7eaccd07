import type { Readable } from 'node:stream';
import { utc } from '../../../shared/base/wording.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { ReportedMessage } from '../../../shared/reports/report.ts';
import { lossEntries } from '../exports/messages.ts';
import { zipOf } from '../exports/zip-stream.ts';
import { untilFault } from './excerpts.ts';
import { shownHeaders } from './wire.ts';

/** A message in an evidence zip. */
export interface Exhibit {
  file: string;
  message: Omit<ReportedMessage, 'findings'> & Partial<Pick<Message, 'id' | 'receivedAt' | 'arrival'>>;
  /** The ids of the defects that it proves. */
  defects?: string[];
  open(): AsyncIterable<Uint8Array>;
}

function manifestEntry({ file, message, defects }: Exhibit): object {
  const { id, source, receivedAt, publicationTime, arrival, size, sha256, verdict, schema, lost } = message;
  return {
    file,
    id,
    source,
    receivedAt: receivedAt === undefined ? null : utc(receivedAt),
    publicationTime: publicationTime === null ? null : utc(publicationTime),
    httpStatus: arrival?.httpStatus,
    headers: arrival?.headers && shownHeaders(arrival.headers),
    size,
    sha256,
    verdict,
    schema,
    defects,
    reason: lost,
  };
}

async function* bytesOf(texts: Iterable<string> | AsyncIterable<string>): AsyncGenerator<Buffer> {
  for await (const text of texts) yield Buffer.from(text);
}

/** A report as HTML and JSON, its messages byte for byte, and a manifest that starts with `about`. */
export function evidenceOf(
  about: object,
  html: string,
  json: Iterable<string> | AsyncIterable<string>,
  exhibits: Exhibit[],
): Readable {
  const { kept = [], lost = [] } = Object.groupBy(exhibits, ({ message }) => (message.lost ? 'lost' : 'kept'));
  const manifest = {
    ...about,
    messages: kept.map(manifestEntry),
    ...(lost.length > 0 && { lost: lost.map(manifestEntry) }),
  };
  return zipOf([
    { path: 'report.html', content: () => bytesOf([html]) },
    { path: 'report.json', content: () => bytesOf(json) },
    ...kept.map(({ file, message, open }) => ({ path: file, content: () => untilFault(message, open()) })),
    ...lossEntries(lost.map(({ file, message }) => ({ file, reason: message.lost as string }))),
    { path: 'manifest.json', content: () => bytesOf([`${JSON.stringify(manifest, null, 2)}\n`]) },
  ]);
}
