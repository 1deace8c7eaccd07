import { createHash } from 'node:crypto';
import type { AssessmentWithFindings, LayerDelivery, Message } from '../../shared/model/message.ts';
import type { MessageDefect } from '../../shared/reports/defects/message-defects.ts';
import type { Bytes } from '../platform/bytes/byte-reader.ts';
import { unpack } from '../platform/bytes/unpack.ts';
import { Unreadable } from '../platform/bytes/unreadable.ts';
import { checkMessage, type MessageCheckOptions } from './check-message.ts';
import { CheckedTables } from './checked-tables.ts';

export type Inspection = AssessmentWithFindings &
  Pick<Message, 'size' | 'sha256'> & { defects: MessageDefect[]; gives?: Pick<LayerDelivery, 'layer' | 'side'>[] };

/** Judges bytes as they came, with no archive in between. */
export async function checkWithoutStoring(
  bytes: Bytes,
  options: MessageCheckOptions & { tables?: CheckedTables; signal?: AbortSignal; onProgress?(bytes: number): void },
): Promise<Inspection> {
  async function* watched(): AsyncGenerator<Uint8Array> {
    let done = 0;
    for await (const chunk of bytes) {
      options.signal?.throwIfAborted();
      done += chunk.length;
      options.onProgress?.(done);
      yield chunk;
    }
  }

  const chunks = unpack(watched(), options.limits.messageBytes);
  const sha256 = createHash('sha256');
  let size = 0;

  async function* measured(): AsyncGenerator<Uint8Array> {
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      sha256.update(next.value);
      size += next.value.length;
      yield next.value;
    }
  }

  const checked = await checkMessage(measured(), options);
  const { assessment, log, carried } = checked;
  (options.tables ?? new CheckedTables()).check(checked);
  const gives = options.tables && carried.groups.map(({ layer, side }) => ({ layer, side }));
  try {
    // Reading stops at the first fatal fault, but the checksum is evidence only if it is of the whole message.
    for await (const _ of measured());
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
  return {
    ...assessment,
    ruleCounts: log.ruleCounts,
    findings: log.findings,
    defects: log.defects,
    ...(gives && { gives }),
    size,
    sha256: sha256.digest('hex'),
  };
}
