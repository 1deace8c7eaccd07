import { setImmediate } from 'node:timers/promises';
import type { Time } from '../../../shared/base/time.ts';
import type { Finding } from '../../../shared/model/finding.ts';
import type { ChangeCounts } from '../../../shared/model/message.ts';
import type { RecordRevision, RecordRow } from '../../../shared/model/record.ts';
import type { RecordQuery, RecordReader } from '../store.ts';
import { Database } from './database.ts';
import { readFindings, readMessage } from './messages.ts';
import { readBlock, readResult, recordsIn, type StoredBlock } from './pieces.ts';
import { knownLocationsOf } from './predefined.ts';
import { lastRevision } from './states.ts';
import { allSyncStates } from './sync-state.ts';

const STATES = 'states JOIN contents USING (piece_id, ordinal)';
/** The summary is JSON already, so it is joined in as text and never parsed on the way to the window. */
const ROW_FIELDS = `
  '"key":' || key || ',"revision":' || revision || ',"supplierId":' || json_quote(supplier_id) ||
  ',"state":"' || state || '","endReason":' || json_quote(end_reason) || ',"since":' || since || ',"summary":' || summary`;
const REVISION = `
  '{' || ${ROW_FIELDS} || ',"change":"' || change || '","messageId":' || json_quote(message_id) ||
  ',"spot":' || coalesce(spot, 'null') || ',"geometry":' || coalesce(geometry, 'null') || '}'`;

const BATCH_ROWS = 1000;
const BATCH_KEYS = 200;
/** Bounds the time of one query where most of history is passed over. */
const BATCH_REVISIONS = 20_000;

type Batch = { last: number; count: number; lines: Uint8Array | null };

async function* jsonLines(
  path: string,
  { supplierId, asOf, replacedOnly, liveOnly, after = 0 }: RecordQuery,
): AsyncGenerator<Uint8Array> {
  const sql = `
    SELECT max(revision) AS last, count(*) AS count, CAST(group_concat(row, char(10)) || char(10) AS BLOB) AS lines FROM (
      SELECT revision, '{' || ${ROW_FIELDS} || '}' AS row FROM ${STATES}
      WHERE revision > ?1 AND revision <= ?1 + ${BATCH_REVISIONS} AND (?2 IS NULL OR +supplier_id = ?2)
        AND ${asOf === undefined ? 'until IS ?3' : 'since <= ?3 AND (+until IS NULL OR +until > ?3)'}
        ${replacedOnly ? 'AND +until IS NOT NULL' : ''}
        ${liveOnly ? "AND state = 'live'" : ''}
      ORDER BY revision LIMIT ${BATCH_ROWS})`;
  // A connection of its own, in one transaction, so that a delivery applied meanwhile is seen whole or not at all.
  const database = new Database(path, 'read');
  try {
    database.exec('BEGIN');
    const end = lastRevision(database);
    for (let from = after; from < end; await setImmediate()) {
      const batch = database.get<Batch>(sql, from, supplierId ?? null, asOf ?? null);
      from = batch?.count === BATCH_ROWS ? batch.last : from + BATCH_REVISIONS;
      if (batch?.lines) yield batch.lines;
    }
  } finally {
    database.close();
  }
}

/** The versions that held at or after `from`, of the records that a delivery or the clock may have changed since. */
async function* versionsSince(path: string, from: Time, to: Time): AsyncGenerator<RecordRow[][]> {
  const time = (name: string): string => `summary ->> '$.validity.${name}'`;
  const changed = `
    SELECT DISTINCT key FROM ${STATES} WHERE revision > ?3 AND revision <= ?3 + ${BATCH_REVISIONS / 4} AND +until IS NULL
      AND (since > ?1 OR state = 'live' AND (${time('start')} BETWEEN ?1 AND ?2 OR ${time('end')} BETWEEN ?1 - 1 AND ?2
        OR ${time('periods')} NOT NULL OR ${time('exceptions')} NOT NULL))`;
  const versions = `
    SELECT '[' || group_concat('{' || ${ROW_FIELDS} || '}' ORDER BY revision) || ']' FROM ${STATES}
    WHERE key IN (SELECT value FROM json_each(?2)) AND (+until IS NULL OR +until > ?1)`;
  const database = new Database(path, 'read');
  try {
    database.exec('BEGIN');
    const end = lastRevision(database);
    for (let after = 0; after < end; after += BATCH_REVISIONS / 4, await setImmediate()) {
      const keys = database.all<{ key: number }>(changed, from, to, after).map(({ key }) => key);
      for (let start = 0; start < keys.length; start += BATCH_KEYS, await setImmediate()) {
        const rows = database.json<RecordRow[]>(versions, from, JSON.stringify(keys.slice(start, start + BATCH_KEYS)));
        yield [...Map.groupBy(rows ?? [], ({ key }) => key).values()];
      }
    }
  } finally {
    database.close();
  }
}

/** A message keeps a limited number of findings for each rule. Those dropped are recovered from the record's piece. */
function findingsOf(database: Database, { messageId, spot, summary, revision }: RecordRevision): Finding[] {
  const isOwn = ({ situationId, recordId = summary.id }: Finding): boolean =>
    situationId === summary.situationId && recordId === summary.id;
  const kept = readFindings(database, messageId).filter(isOwn);
  const counts = readMessage(database, messageId)?.ruleCounts;
  const pieceId = database.value<number>('SELECT piece_id FROM states WHERE revision = ?', revision) as number;
  const { findings } = readResult(database, pieceId);
  const wasDropped = ({ rule }: Finding): boolean =>
    !kept.some((finding) => finding.rule === rule) && (counts?.some((count) => count.rule === rule) ?? true);
  return [
    ...kept,
    ...findings.filter((finding) => isOwn(finding) && wasDropped(finding)).map((finding) => ({ ...finding, ...spot })),
  ];
}

export function recordReader(database: Database, path: string): RecordReader {
  const revisions = (condition: string, ...values: (string | number)[]): RecordRevision[] =>
    database
      .all<{ json: string }>(
        `SELECT ${REVISION} AS json FROM ${STATES} WHERE ${condition} ORDER BY revision`,
        ...values,
      )
      .map(({ json }) => JSON.parse(json));

  // Records are mostly asked for in the order in which they came, a block at a time.
  let lastBlock: { name: string; block: StoredBlock | undefined } | undefined;

  function situationOf(revision: number): (Omit<StoredBlock, 'xml'> & { xml: string; ordinal: number }) | undefined {
    const sql = `
      SELECT block_id AS blockId, created_at || context AS mark, start, end, ordinal
      FROM states JOIN pieces ON pieces.id = piece_id JOIN blocks ON blocks.id = block_id WHERE revision = ?`;
    const piece = database.get<{ mark: string } & Record<'blockId' | 'start' | 'end' | 'ordinal', number>>(
      sql,
      revision,
    );
    if (!piece) return undefined;
    const name = `${piece.blockId} ${piece.mark}`;
    if (lastBlock?.name !== name) lastBlock = { name, block: readBlock(database, piece.blockId) };
    const { block } = lastBlock;
    return block && { ...block, xml: block.xml.toString('utf8', piece.start, piece.end), ordinal: piece.ordinal };
  }

  return {
    cursor: () => lastRevision(database),
    jsonLines: (query = {}) => jsonLines(path, query),
    async *rows(query = {}) {
      for await (const lines of jsonLines(path, query))
        yield JSON.parse(`[${new TextDecoder().decode(lines).trimEnd().replaceAll('\n', ',')}]`) as RecordRow[];
    },
    geometry: (revision) => database.json(`SELECT geometry FROM ${STATES} WHERE revision = ?`, revision) ?? null,
    detour: (revision) => database.json(`SELECT detour FROM ${STATES} WHERE revision = ?`, revision) ?? null,
    revision: (revision) => revisions('revision = ?', revision)[0],
    versionsSince: (from, to) => versionsSince(path, from, to),
    current: (key) =>
      database.json(
        `SELECT '{' || ${ROW_FIELDS} || '}' FROM ${STATES} WHERE key = ? ORDER BY revision DESC LIMIT 1`,
        key,
      ),
    history: (key) => revisions('key = ?', key),
    changedBy: (...values) =>
      revisions('revision IN (SELECT revision FROM states WHERE message_id = ? LIMIT ?)', ...values),
    find: (...names) =>
      revisions('supplier_id = ? AND situation_id = ? AND record_id = ? AND until IS NULL', ...names)[0],
    situation: situationOf,
    xml(revision) {
      const situation = situationOf(revision);
      const element = situation && recordsIn(situation.xml, situation.context)[situation.ordinal]?.element;
      return element && { record: situation.xml.slice(element.start, element.end), situation: situation.xml };
    },
    placedWith(revision, tables) {
      const situation = situationOf(revision);
      if (!situation) return undefined;
      const knownLocations = knownLocationsOf(database, situation.supplierId, tables);
      return recordsIn(situation.xml, situation.context, knownLocations)[situation.ordinal];
    },
    findings(revision) {
      // A record that ended by being left out has the findings of the message that last carried it.
      const own = 'key = (SELECT key FROM states WHERE revision = ?1) AND revision <= ?1 AND spot IS NOT NULL';
      const [carried] = revisions(`revision = (SELECT max(revision) FROM states WHERE ${own})`, revision);
      return carried ? findingsOf(database, carried) : [];
    },
    activity(from, to, buckets) {
      const sql = `
        SELECT min(CAST((received_at - ?1) * ?3 / (?2 - ?1) AS INTEGER), ?3 - 1) AS bucket,
          sum(added) AS added, sum(updated) AS updated, sum(ended) AS ended
        FROM messages WHERE received_at BETWEEN ?1 AND ?2 AND added + updated + ended > 0 GROUP BY 1`;
      const counts = Array.from({ length: buckets }, () => ({ added: 0, updated: 0, ended: 0 }));
      for (const { bucket, ...changes } of database.all<ChangeCounts & { bucket: number }>(sql, from, to, buckets)) {
        counts[bucket] = changes;
      }
      return counts;
    },
    earliest: () => database.value<number>('SELECT since FROM states ORDER BY revision LIMIT 1') ?? null,
    liveCounts: () => Object.fromEntries(allSyncStates(database).map(([id, { liveRecords }]) => [id, liveRecords])),
  };
}
