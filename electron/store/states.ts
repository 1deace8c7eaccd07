import type { Change, KnownRecord } from '../../shared/lifecycle/change.ts';
import { type KnownRecords, recordKey } from '../../shared/lifecycle/plan.ts';
import type { Time } from '../../shared/model/record.ts';
import type { RecordOutline } from '../../shared/model/situation.ts';
import type { Database } from './database.ts';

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

export type StoredChange = Change<IncomingRecord, StoredRecord>;

/** As JSON, which SQLite builds and V8 parses several times faster than the driver makes rows. */
const RECORDS = `
  SELECT json_group_array(json_object(
    'revision', revision, 'key', key, 'situationId', situation_id, 'id', record_id, 'state', state,
    'endReason', end_reason, 'version', version, 'versionTime', version_time, 'digest', digest, 'inherited', inherited,
    'fingerprint', fingerprint, 'updatedAt', updated_at, 'returns', returns, 'pieceId', piece_id, 'ordinal', ordinal))
  FROM states`;
const CURRENT = 'supplier_id = ? AND until IS NULL';
const MAX_ORDINAL = 2 ** 24;

function selectRecords(database: Database, condition: string, ...values: string[]): StoredRecord[] {
  const records = JSON.parse(database.value<string>(`${RECORDS} WHERE ${condition}`, ...values) ?? '[]');
  for (const record of records) {
    for (const name of ['endReason', 'versionTime', 'fingerprint', 'updatedAt']) record[name] ??= undefined;
  }
  return records;
}

/** Looks up the few records that an update names. `live` is what a snapshot is to be compared with. */
export function knownRecords(database: Database, supplierId: string, live: StoredRecord[]): KnownRecords<StoredRecord> {
  const select = (condition: string, ...values: string[]): StoredRecord[] =>
    selectRecords(database, `${CURRENT} AND ${condition}`, supplierId, ...values);
  const byKey = new Map(live.map((record) => [recordKey(record), record]));
  const hasAny = database.get(`SELECT 1 FROM states WHERE ${CURRENT} LIMIT 1`, supplierId);
  return {
    get: (situationId, id) =>
      byKey.get(recordKey({ situationId, id })) ??
      (hasAny ? select('situation_id = ? AND record_id = ?', situationId, id)[0] : undefined),
    live: () => live,
    liveInSituation: (situationId) => select("situation_id = ? AND state = 'live'", situationId),
    liveWithId: (id) => select("record_id = ? AND state = 'live'", id),
  };
}

/**
 * A snapshot's records and the supplier's live ones, both without the situations that are live with the very same
 * bytes. That is most of a snapshot, and there is nothing to decide about them.
 */
export function snapshotDifference(
  database: Database,
  supplierId: string,
  carried: IncomingRecord[],
): { records: IncomingRecord[]; live: StoredRecord[] } {
  const sql = `
    SELECT json_group_array(json_array(piece_id * ${MAX_ORDINAL} + ordinal, revision))
    FROM states WHERE ${CURRENT} AND state = 'live'`;
  const revisions = new Map<number, number>(JSON.parse(database.value<string>(sql, supplierId) ?? '[]'));
  const addressOf = ({ pieceId, ordinal }: ContentAddress): number => pieceId * MAX_ORDINAL + ordinal;
  const changed = new Set(carried.filter((one) => !revisions.has(addressOf(one))).map((one) => one.situationId));
  for (const record of carried) if (!changed.has(record.situationId)) revisions.delete(addressOf(record));
  const wanted = JSON.stringify([...revisions.values()]);
  return {
    records: carried.filter(({ situationId }) => changed.has(situationId)),
    live: selectRecords(database, 'revision IN (SELECT value FROM json_each(?))', wanted),
  };
}

export const lastRevision = (database: Database): number =>
  database.value("SELECT seq FROM sqlite_sequence WHERE name = 'states'") ?? 0;

/** `messageId` stands for the changes that no part of the delivery carries a record for. */
export function writeChanges(
  database: Database,
  supplierId: string,
  changes: StoredChange[],
  messageId: string,
  since: Time,
): void {
  let revision = lastRevision(database);
  for (const { kind, before, carried, after } of changes) {
    if (kind === 'older') continue;
    if (before) database.run('UPDATE states SET until = ? WHERE revision = ?', since, before.revision);
    const { pieceId, ordinal } = (carried ?? before) as ContentAddress;
    revision++;
    database.run(
      'INSERT INTO states VALUES (?, ?, ?, ?, ?, ?, NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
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
    );
  }
}
