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
const SELECT = `
  SELECT json_group_array(json_array(revision, key, situation_id, record_id, state, end_reason, version, version_time,
    digest, inherited, fingerprint, updated_at, returns, piece_id, ordinal))
  FROM states WHERE supplier_id = ? AND until IS NULL`;

function toRecord(row: never[]): StoredRecord {
  const [
    revision,
    key,
    situationId,
    id,
    state,
    endReason,
    version,
    versionTime,
    digest,
    inherited,
    fingerprint,
    updatedAt,
    returns,
    pieceId,
    ordinal,
  ] = row.map((value) => value ?? undefined);
  return {
    revision,
    key,
    situationId,
    id,
    state,
    endReason,
    version,
    versionTime,
    digest,
    inherited,
    fingerprint,
    updatedAt,
    returns,
    pieceId,
    ordinal,
  } as never;
}

/** A snapshot needs all live records, so they are read in one go; an update looks up the few that it names. */
export function knownRecords(database: Database, supplierId: string, forSnapshot: boolean): KnownRecords<StoredRecord> {
  const select = (condition: string, ...values: string[]): StoredRecord[] =>
    JSON.parse(database.value<string>(`${SELECT} AND ${condition}`, supplierId, ...values) ?? '[]').map(toRecord);
  const live = new Map(forSnapshot ? select("state = 'live'").map((record) => [recordKey(record), record]) : []);
  const hasAny = database.get('SELECT 1 FROM states WHERE supplier_id = ? AND until IS NULL LIMIT 1', supplierId);
  return {
    get: (situationId, id) =>
      live.get(recordKey({ situationId, id })) ??
      (hasAny ? select('situation_id = ? AND record_id = ?', situationId, id)[0] : undefined),
    live: () => live.values(),
    liveInSituation: (situationId) => select("situation_id = ? AND state = 'live'", situationId),
    liveWithId: (id) => select("record_id = ? AND state = 'live'", id),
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
