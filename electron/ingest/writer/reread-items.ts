import { type ReadingSettings, readingSettingsOf } from '../../../shared/model/message.ts';
import type { Database } from '../../storage/database/database.ts';
import { lastMessageId, readMessage, updateMessage } from '../../storage/database/messages.ts';
import { readNote, writeNote } from '../../storage/database/notes.ts';
import { updatesNeededBy } from '../../storage/items/clean-up.ts';
import { notePlacing, readSources, UNREAD_LAYERS } from '../../storage/items/sources.ts';
import { rewriteItems } from '../../storage/items/write.ts';
import { applyItems } from './apply-items.ts';
import { readPart, type WriterContext } from './read-part.ts';

/** A month of a national feed would take hours to read, during which its supplier's new deliveries would wait. */
const MOST_BYTES_OF_A_KIND = 1024 ** 3;
const READ_WITH = 'items-read-with';

/** The newest of each publication, up to the limit, oldest first. */
function unreadMessages(database: Database, supplierId: string, after: string): string[] {
  const sql = `SELECT json_group_array(id ORDER BY id) FROM (
    SELECT id, total(message ->> 'size') OVER (
      PARTITION BY message ->> 'publication' ORDER BY id DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS newer
    FROM messages WHERE supplier_id = ? AND id > ? AND verdict <> 'unreadable'
      AND message ->> 'publication' <> 'SituationPublication')
    WHERE newer < ${MOST_BYTES_OF_A_KIND}`;
  return database.json(sql, supplierId, after) ?? [];
}

/** Gives the layers what a supplier sent before the store had them. After a crash it goes on where it was. */
export async function readEarlierLayers(context: WriterContext, supplierId: string): Promise<void> {
  const { database, archive } = context;
  const lastRead = (): string | undefined => readNote(database, supplierId, UNREAD_LAYERS);
  const after = lastRead();
  if (after === undefined) return;
  for (const id of unreadMessages(database, supplierId, after)) {
    const receipt = archive.receipt(id);
    if (!receipt) continue;
    // A page lacks the items of the others.
    const settings = receipt.arrival.page ? { ...receipt.settings, updates: 'record' as const } : receipt.settings;
    const part = await readPart(context, { ...receipt, settings });
    database.transaction(() => {
      const stored = readMessage(database, id);
      // Another process may be at the same work.
      if (!stored || (lastRead() ?? id) >= id) return;
      part.message.receivedAt = stored.receivedAt;
      applyItems(database, [part]);
      updateMessage(database, { ...stored, layers: part.message.layers });
      writeNote(database, supplierId, UNREAD_LAYERS, id);
    });
  }
  writeNote(database, supplierId, UNREAD_LAYERS, undefined);
}

/** Reads a supplier's current rows and statuses again from the archive, with new settings or with the last. */
export async function rereadItems(
  context: WriterContext,
  supplierId: string,
  settings?: ReadingSettings,
): Promise<void> {
  const { database, archive } = context;
  const sources = readSources(database, { supplierId }).filter(({ side }) => side !== 'samples');
  if (!sources.length) return;
  if (settings) writeNote(database, supplierId, READ_WITH, { settings, upTo: lastMessageId(database) });
  const changed = readNote<{ settings: ReadingSettings; upTo: string }>(database, supplierId, READ_WITH);
  for (const source of sources) {
    const { snapshotIds } = source.state;
    for (const id of new Set([...snapshotIds, ...updatesNeededBy(database, source)])) {
      const receipt = archive.receipt(id);
      if (!receipt) continue;
      const reading = changed && id <= changed.upTo ? readingSettingsOf(changed.settings) : {};
      const { carried, message } = await readPart(context, {
        ...receipt,
        settings: { ...receipt.settings, ...reading },
      });
      const group = carried.groups.find(
        ({ layer, side, part }) =>
          layer === source.layer && side === source.side && part.publication === source.publication,
      );
      if (group && message.outcome !== 'unreadable')
        database.transaction(() => rewriteItems(database, source.id, group.items, snapshotIds.includes(id)));
    }
  }
  notePlacing(database);
}
