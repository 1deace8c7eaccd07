import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isJson, parseXml } from '../../../shared/document/parse.ts';
import { inheritedBy, withDeclarations } from '../../../shared/document/tags.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { RecordRow } from '../../../shared/model/record.ts';
import type { SupplierDirectory } from '../../config/suppliers/directory.ts';
import { findLoss } from '../../storage/lost-messages.ts';
import { scopeFinder } from '../../storage/situation-scope.ts';
import type { Store } from '../../storage/store.ts';
import { messageEntries } from './messages.ts';
import { fileNamePart } from './names.ts';
import { type ZipEntry, zipOf } from './zip-stream.ts';

const RECORDS_PER_BATCH = 200;

type Needs = { store: Store; suppliers: SupplierDirectory };

/**
 * A zip of the messages that brought these records, byte for byte. A record whose message has left the archive, or
 * is lost, is there as the text of its situation, with the namespaces that it needs.
 */
export async function recordsXmlZip(needs: Needs, rows: AsyncIterable<RecordRow[]>): Promise<Readable> {
  const { records, messages } = needs.store;
  const sourceMessages = new Map<string, Message | undefined>();
  const fragments: ZipEntry[] = [];
  const lostIds = new Set<string>();
  const findScope = scopeFinder(needs.store);

  async function add({ key, revision, state, summary }: RecordRow): Promise<void> {
    // The message that ended a record by leaving it out does not hold it.
    const carried =
      state === 'live'
        ? records.revision(revision)
        : records.history(key).findLast((past) => past.spot && past.revision <= revision);
    const id = carried?.messageId ?? '';
    if (!sourceMessages.has(id)) {
      const message = messages.get(id);
      sourceMessages.set(id, message);
      if (message && (await findLoss(messages, message))) lostIds.add(id);
    }
    if (sourceMessages.get(id) && !lostIds.has(id)) return;
    const text = (): string => records.situation(revision)?.xml ?? '';
    const name = `${key}_${fileNamePart(summary.id)}.${isJson(text()) ? 'json' : 'xml'}`;
    const scope = await findScope(revision);
    const standingAlone = (xml: string): string => {
      const situation = scope && parseXml(xml, scope);
      return situation ? withDeclarations(xml, inheritedBy(situation)) : xml;
    };
    fragments.push({ path: `situations/${name}`, content: () => [Buffer.from(standingAlone(text()))] });
  }

  for await (const batch of rows) {
    for (const [index, row] of batch.entries()) {
      await add(row);
      if (index % RECORDS_PER_BATCH === 0) await nextTurn();
    }
  }
  const archived = [...sourceMessages.values()].filter((message) => message !== undefined);
  async function* entries(): AsyncGenerator<ZipEntry> {
    yield* fragments;
    yield* messageEntries(needs, archived);
  }
  return zipOf(entries());
}
