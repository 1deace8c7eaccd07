import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Message } from '../../shared/model/message.ts';
import type { RecordRow } from '../../shared/model/record.ts';
import type { Workspace } from '../workspace.ts';
import { messageEntries } from './messages.ts';
import { fileNamePart } from './names.ts';
import { type ZipEntry, zipOf } from './zip-stream.ts';

const RECORDS_PER_TURN = 200;

/**
 * A zip of the messages that brought these records, byte for byte. A record whose message has left the archive is
 * there as the XML of its situation.
 */
export async function recordsXmlZip(
  workspace: Pick<Workspace, 'store' | 'suppliers'>,
  rows: AsyncIterable<RecordRow[]>,
): Promise<Readable> {
  const { records, messages } = workspace.store;
  const carriers = new Map<string, Message | undefined>();
  const fragments: ZipEntry[] = [];

  function add({ key, revision, state, summary }: RecordRow): void {
    // The message that ended a record by leaving it out does not hold it.
    const carried =
      state === 'live'
        ? records.revision(revision)
        : records.history(key).findLast((past) => past.spot && past.revision <= revision);
    const id = carried?.messageId ?? '';
    if (!carriers.has(id)) carriers.set(id, messages.get(id));
    if (carriers.get(id)) return;
    const content = (): Buffer[] => [Buffer.from(records.xml(revision)?.situation ?? '')];
    fragments.push({ path: `situations/${key}_${fileNamePart(summary.id)}.xml`, content });
  }

  for await (const batch of rows) {
    for (const [index, row] of batch.entries()) {
      add(row);
      if (index % RECORDS_PER_TURN === 0) await nextTurn();
    }
  }
  const archived = [...carriers.values()].filter((message) => message !== undefined);
  return zipOf([...fragments, ...messageEntries(workspace, archived)]);
}
