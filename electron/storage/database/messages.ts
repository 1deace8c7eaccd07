import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { MINUTE, type Time } from '../../../shared/base/time.ts';
import type { Finding } from '../../../shared/model/finding.ts';
import type { Message, PageStart } from '../../../shared/model/message.ts';
import { defectsOfFindings, type MessageDefect } from '../../../shared/reports/defects/message-defects.ts';
import { toUtf8 } from '../../platform/bytes/decode.ts';
import { charsetOf, markLength } from '../../platform/bytes/encoding.ts';
import { UserError } from '../../platform/user-error.ts';
import type { Archive } from '../archive/archive.ts';
import type { MessageQuery, MessageReader } from '../store.ts';
import type { Database } from './database.ts';

export interface Paging {
  pages: PageStart[];
  transcoded: boolean;
}

/** A page ends at a situation, so it is only longer than this where a message has none to end at. */
const MAX_PAGE_BYTES = 12 * 1024 * 1024;

export function readMessage(database: Database, id: string): Message | undefined {
  return database.json('SELECT message FROM messages WHERE id = ?', id);
}

function packList(list: unknown[]): Buffer {
  if (!list.length) return Buffer.alloc(0);
  const json = JSON.stringify(list);
  // Clearing zlib's usual tables takes longer than packing a short list.
  return deflateRawSync(json, json.length < 4096 ? { level: 1, windowBits: 12, memLevel: 4 } : { level: 1 });
}

const unpackList = <Item>(packed: Uint8Array | undefined): Item[] =>
  packed?.length ? JSON.parse(inflateRawSync(packed).toString()) : [];

export const readFindings = (database: Database, id: string): Finding[] =>
  unpackList(database.value<Uint8Array>('SELECT findings FROM message_details WHERE id = ?', id));

function readDefects(database: Database, { id, ruleCounts }: Message): MessageDefect[] {
  if (!ruleCounts.length) return [];
  const packed = database.value<Uint8Array | null>('SELECT defects FROM message_details WHERE id = ?', id);
  return packed ? unpackList(packed) : defectsOfFindings(readFindings(database, id), ruleCounts);
}

function countsAndJson(message: Message): (number | string)[] {
  const { added, updated, ended } = message.changes;
  return [added, updated, ended, JSON.stringify(message)];
}

export function updateMessage(database: Database, message: Message): void {
  const { id, verdict, pinned } = message;
  const sql =
    'UPDATE messages SET verdict = ?, pinned = ?, added = ?, updated = ?, ended = ?, message = ? WHERE id = ?';
  database.run(sql, verdict, Number(pinned), ...countsAndJson(message), id);
}

export function writeMessage(
  database: Database,
  message: Message,
  storedSize: number,
  layout: Paging,
  { findings, defects }: { findings: Finding[]; defects: MessageDefect[] },
): void {
  const { id, supplierId, receivedAt, verdict, sha256, pinned } = message;
  const columns = [id, supplierId, receivedAt, verdict, sha256, storedSize, Number(pinned), ...countsAndJson(message)];
  // Not OR REPLACE, for which SQLite would copy each page that it changes, in case the cascade fails.
  if (database.get('SELECT 1 FROM messages WHERE id = ?', id)) database.run('DELETE FROM messages WHERE id = ?', id);
  database.run('INSERT INTO messages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)', ...columns);
  const details = [id, JSON.stringify(layout), packList(findings), packList(defects)];
  database.run('INSERT INTO message_details VALUES (?, ?, ?, ?)', ...details);
}

export function isRepeatedBody(database: Database, { sha256, supplierId }: Message): boolean {
  return Boolean(
    database.get('SELECT 1 FROM messages WHERE sha256 = ? AND +supplier_id = ? LIMIT 1', sha256, supplierId),
  );
}

export const lastMessageId = (database: Database): string | undefined => database.value('SELECT max(id) FROM messages');

/** The id of the nearest message that was received well before or after a time. It bounds a search by id. */
function idBeyond(database: Database, side: 'before' | 'after', time: Time | undefined): string | undefined {
  if (time === undefined) return undefined;
  return side === 'before'
    ? database.value('SELECT id FROM messages WHERE received_at < ? ORDER BY received_at DESC LIMIT 1', time - MINUTE)
    : database.value('SELECT id FROM messages WHERE received_at > ? ORDER BY received_at LIMIT 1', time + MINUTE);
}

/** Measurements have no count of changes, and nor has a publication that gives neither records nor items. */
const IS_NEWS = `(added + updated + ended > 0 OR message ->> 'outcome' NOT IN ('applied', 'no-situations')
  OR message ->> 'notStored' > 0
  OR (message ->> 'mode' IS NULL AND message ->> 'publication' NOT NULL AND message -> 'layers' IS NULL)
  OR EXISTS (SELECT 1 FROM json_each(message, '$.layers') WHERE value ->> 'effect' = 'none' OR coalesce(
    (value ->> '$.changes.added') + (value ->> '$.changes.updated') + (value ->> '$.changes.ended'), 1) > 0))`;

function listMessages(
  database: Database,
  { supplierId, verdict, hideUnchanged, from, to, before, limit = -1 }: MessageQuery,
): Message[] {
  const conditions = Object.entries({
    'supplier_id = ?': supplierId,
    'verdict = ?': verdict,
    'id > ?': idBeyond(database, 'before', from),
    'id < ?': [before, idBeyond(database, 'after', to)].filter((id) => id !== undefined).sort()[0],
    '+received_at >= ?': from,
    '+received_at <= ?': to,
  }).filter((entry): entry is [string, string | number] => entry[1] !== undefined);
  const where = [...conditions.map(([condition]) => condition), hideUnchanged ? IS_NEWS : 'TRUE'].join(' AND ');
  const sql = `SELECT message FROM messages WHERE ${where} ORDER BY id DESC LIMIT ?`;
  const rows = database.all<{ message: string }>(sql, ...conditions.map(([, value]) => value), limit);
  return rows.map(({ message }) => JSON.parse(message));
}

async function slice(chunks: AsyncIterable<Buffer>, skip: number, length: number): Promise<Buffer> {
  const parts: Buffer[] = [];
  let position = 0;
  for await (const chunk of chunks) {
    if (position + chunk.length > skip)
      parts.push(chunk.subarray(Math.max(0, skip - position), skip + length - position));
    position += chunk.length;
    if (position >= skip + length) break;
  }
  return Buffer.concat(parts);
}

export function messageReader(database: Database, archive: Archive): MessageReader {
  function existing(id: string): Message {
    const message = readMessage(database, id);
    if (!message) throw new UserError('This message is no longer in the archive.', 404);
    return message;
  }

  async function* bytesOf(message: Message, offset = 0): AsyncGenerator<Buffer> {
    yield* archive.read(archive.receipt(message.id) ?? message, offset);
  }

  const layoutOf = (id: string): Paging =>
    database.json('SELECT layout FROM message_details WHERE id = ?', existing(id).id) as Paging;

  return {
    list: (query = {}) => listMessages(database, query),
    get: (id) => readMessage(database, id),
    findings: (id) => readFindings(database, id),
    defects: (message) => readDefects(database, message),
    pages: (id) => layoutOf(id).pages,
    bytes: (id) => bytesOf(existing(id)),
    async pageText(id, page) {
      const message = existing(id);
      const { pages, transcoded } = layoutOf(id);
      const start = pages[page]?.offset;
      if (start === undefined) throw new UserError(`The message has no page ${page}.`, 404);
      const length = Math.min((pages[page + 1]?.offset ?? Number.POSITIVE_INFINITY) - start, MAX_PAGE_BYTES + 1);
      const charset = charsetOf(message.arrival.headers?.['content-type']);
      const bytes =
        transcoded || page === 0
          ? await slice(toUtf8(bytesOf(message), { charset }), start, length)
          : await slice(bytesOf(message, start + markLength(await slice(bytesOf(message), 0, 3))), 0, length);
      return { text: bytes.toString(), cut: bytes.length > MAX_PAGE_BYTES };
    },
  };
}
