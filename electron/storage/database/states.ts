import type { Time } from '../../../shared/base/time.ts';
import { rebased, type Spot } from '../../../shared/document/positions.ts';
import { asStored } from '../../../shared/lifecycle/addresses.ts';
import { type Change, type KnownRecord, recordKey } from '../../../shared/lifecycle/change.ts';
import type { KnownRecords } from '../../../shared/lifecycle/plan.ts';
import type { RecordOutline } from '../../../shared/model/situation.ts';
import type { Database } from './database.ts';
import { readResult } from './pieces.ts';

interface ContentAddress {
  pieceId: number;
  ordinal: number;
}

export interface StoredRecord extends KnownRecord, ContentAddress {
  revision: number;
  key: number;
}

/** A record in a delivery. Its `spot` is that in its message. */
export interface IncomingRecord extends RecordOutline, ContentAddress {
  messageId: string;
}

/** A situation in a delivery. */
export interface CarriedPiece {
  id: number;
  situationId: string;
  spot: Spot;
  messageId: string;
  /** How many records it has. */
  count: number;
  /** Held only for a piece that is new. Those of a known one are seldom needed, and are in the store. */
  outlines: RecordOutline[] | undefined;
}

export type StoredChange = Change<IncomingRecord, StoredRecord>;

/** As JSON, which SQLite builds and V8 parses several times faster than the driver makes rows. */
const RECORDS = `
  SELECT json_group_array(json_object(
    'revision', revision, 'key', key, 'situationId', situation_id, 'id', record_id, 'state', state,
    'endReason', end_reason, 'version', version, 'versionTime', version_time, 'digest', digest, 'inherited', inherited,
    'fingerprint', fingerprint, 'publishedAt', published_at, 'updatedAt', updated_at, 'restarted', restarted,
    'returns', returns, 'addresses', json(addresses), 'pieceId', piece_id, 'ordinal', ordinal))
  FROM states`;
const CURRENT = 'supplier_id = ? AND until IS NULL';

/** Narrows a condition to the records that an address carries. Without one, an index can answer by itself. */
function ofAddress(address: string | undefined): [condition: string, ...values: string[]] {
  if (address === undefined) return [''];
  return [`AND ? IN (SELECT value FROM json_each(coalesce(addresses, '[""]')))`, address];
}

function selectRecords(database: Database, condition: string, ...values: string[]): StoredRecord[] {
  const records = JSON.parse(database.value<string>(`${RECORDS} WHERE ${condition}`, ...values) ?? '[]');
  for (const record of records) {
    for (const name of ['endReason', 'versionTime', 'fingerprint', 'publishedAt', 'updatedAt', 'addresses'])
      record[name] ??= undefined;
    record.restarted = Boolean(record.restarted);
  }
  return records;
}

export const liveRecords = (database: Database, supplierId: string): StoredRecord[] =>
  selectRecords(database, `${CURRENT} AND state = 'live'`, supplierId);

export function liveCountAt(database: Database, supplierId: string, address: string): number {
  const [condition, ...values] = ofAddress(address);
  const sql = `SELECT count(*) FROM states WHERE ${CURRENT} AND state = 'live' ${condition}`;
  return database.value<number>(sql, supplierId, ...values) ?? 0;
}

export function writeAddresses(database: Database, { revision }: StoredRecord, addresses: string[]): void {
  const stored = asStored(addresses);
  database.run('UPDATE states SET addresses = ? WHERE revision = ?', stored ? JSON.stringify(stored) : null, revision);
}

/** Resets stored times from `time` on, so that a delivery of that time counts as the supplier's newest. */
export function resetLaterTimes(
  database: Database,
  supplierId: string,
  time: Time | undefined,
  address?: string,
): void {
  const [condition, ...values] = ofAddress(address);
  const sql = `UPDATE states SET updated_at = NULL, published_at = min(published_at, ?2 - 1)
    WHERE supplier_id = ?1 AND until IS NULL AND (?2 IS NULL OR coalesce(updated_at, published_at) >= ?2) ${condition}`;
  database.run(sql, supplierId, time ?? null, ...values);
}

/** Turns the outlines themselves into records, since copies would double a large delivery's memory. */
export const incomingRecords = (database: Database, pieces: CarriedPiece[]): IncomingRecord[] =>
  pieces.flatMap(({ id: pieceId, spot, messageId, outlines = readResult(database, pieceId).records }) =>
    outlines.map((outline, ordinal) =>
      Object.assign(outline, { spot: rebased(spot, outline.spot), pieceId, ordinal, messageId }),
    ),
  );

/** Looks up the few records that an update names. `live` is what a snapshot is to be compared with. */
export function knownRecords(database: Database, supplierId: string, live: StoredRecord[]): KnownRecords<StoredRecord> {
  const hasAny = database.get(`SELECT 1 FROM states WHERE ${CURRENT} LIMIT 1`, supplierId);
  const select = (condition: string, ...values: string[]): StoredRecord[] =>
    hasAny ? selectRecords(database, `${CURRENT} AND ${condition}`, supplierId, ...values) : [];
  const byKey = new Map(live.map((record) => [recordKey(record), record]));
  return {
    get: (situationId, id) =>
      byKey.get(recordKey({ situationId, id })) ?? select('situation_id = ? AND record_id = ?', situationId, id)[0],
    live: () => live,
    liveInSituation: (situationId) => select("situation_id = ? AND state = 'live'", situationId),
    liveWithId: (id) => select("record_id = ? AND state = 'live'", id),
  };
}

/**
 * Leaves out the situations that are live with the very same bytes. That is most of a large delivery, and there is
 * nothing to decide about them. `live` holds the live records in all other pieces. With `address`, only its own count.
 */
export function withoutUnchanged(
  database: Database,
  supplierId: string,
  carried: CarriedPiece[],
  address?: string,
): { pieces: CarriedPiece[]; live: StoredRecord[] } {
  const [condition, ...values] = ofAddress(address);
  const sql = `SELECT json_group_array(piece_id) FROM states WHERE ${CURRENT} AND state = 'live' ${condition}`;
  const liveCounts = new Map<number, number>();
  for (const id of database.json<number[]>(sql, supplierId, ...values) ?? []) {
    liveCounts.set(id, (liveCounts.get(id) ?? 0) + 1);
  }
  if (liveCounts.size === 0) return { pieces: carried, live: [] };
  const changed = carried.filter(({ id, count }) => !(liveCounts.get(id) === count && liveCounts.delete(id)));
  const inOthers = `piece_id IN (SELECT value FROM json_each(?)) AND +until IS NULL AND state = 'live' ${condition}`;
  const live = selectRecords(database, inOthers, JSON.stringify([...liveCounts.keys()]), ...values);
  const unsettled = new Set([...changed, ...live].map(({ situationId }) => situationId));
  return { pieces: carried.filter(({ situationId }) => unsettled.has(situationId)), live };
}

export const lastRevision = (database: Database): number =>
  database.value("SELECT seq FROM sqlite_sequence WHERE name = 'states'") ?? 0;

/** `messageId` is used for changes without a carried record, such as an end by absence. */
export function writeChanges(
  database: Database,
  supplierId: string,
  changes: StoredChange[],
  messageId: string,
  since: Time,
): void {
  let revision = lastRevision(database);
  for (const { kind, before, carried, after } of changes) {
    if (kind === 'passed-over') continue;
    if (before) database.run('UPDATE states SET until = ? WHERE revision = ?', since, before.revision);
    const { pieceId, ordinal } = (carried ?? before) as ContentAddress;
    revision++;
    database.run(
      'INSERT INTO states VALUES (?, ?, ?, ?, ?, ?, NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
      revision,
      before?.key ?? revision,
      supplierId,
      after.situationId,
      after.id,
      since,
      kind,
      after.state,
      after.endReason ?? null,
      after.version,
      after.versionTime ?? null,
      after.digest,
      after.inherited,
      after.fingerprint ?? null,
      after.updatedAt ?? null,
      after.returns,
      pieceId,
      ordinal,
      carried?.messageId ?? messageId,
      carried ? JSON.stringify(carried.spot) : null,
      after.publishedAt ?? null,
      Number(after.restarted ?? false),
      after.addresses ? JSON.stringify(after.addresses) : null,
    );
  }
}
