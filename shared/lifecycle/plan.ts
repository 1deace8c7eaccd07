import type { ManagedReference, UpdateMode } from '../model/message.ts';
import type { Time } from '../model/record.ts';
import type { RecordOutline } from '../model/situation.ts';
import type { Change, KnownRecord } from './change.ts';
import { compareVersions, orderOf } from './order.ts';

/** One supplier's records before a delivery. */
export interface KnownRecords<Known extends KnownRecord> {
  get(situationId: string, id: string): Known | undefined;
  live(): Iterable<Known>;
  liveInSituation(situationId: string): Known[];
  liveWithId(id: string): Known[];
}

export interface Delivery<Carried extends RecordOutline> {
  mode: UpdateMode;
  /** Its publication time, or the time of receipt where that lies in the future. */
  time: Time | undefined;
  /** It was published before the last snapshot that was applied. */
  predatesSnapshot?: boolean;
  records: Carried[];
  situationIds: Iterable<string>;
  references: ManagedReference[];
}

export const recordKey = ({ situationId, id }: { situationId: string; id: string }): string => `${situationId}\0${id}`;

function asKnown(
  record: RecordOutline | KnownRecord,
  { state, endReason, updatedAt, returns }: Pick<KnownRecord, 'state' | 'endReason' | 'updatedAt' | 'returns'>,
): KnownRecord {
  const { situationId, id, version, versionTime, digest, inherited, fingerprint } = record;
  return {
    situationId,
    id,
    version,
    versionTime,
    digest,
    inherited,
    fingerprint,
    state,
    endReason,
    updatedAt,
    returns,
  };
}

/** The later word must stand: a delivery published before an update neither ends nor revives what that update did. */
const isOvertaken = (known: KnownRecord, { time }: Delivery<RecordOutline>): boolean =>
  known.updatedAt !== undefined && time !== undefined && known.updatedAt > time;

/** An update that waited in a queue while a snapshot was pulled cannot speak of a version made after it. */
const isUnknownTo = (known: KnownRecord, { time = 0, predatesSnapshot }: Delivery<RecordOutline>): boolean =>
  Boolean(predatesSnapshot) && (known.versionTime ?? time) > time;

function changesFor<Carried extends RecordOutline, Known extends KnownRecord>(
  carried: Carried,
  before: Known | undefined,
  delivery: Delivery<Carried>,
): Change<Carried, Known>[] {
  const { statedEnd } = carried;
  const updatedAt = delivery.mode === 'snapshot' ? undefined : delivery.time;
  const state = {
    state: statedEnd?.state ?? 'live',
    endReason: statedEnd?.reason,
    updatedAt,
    returns: before?.returns ?? 0,
  } as const;
  if (!before) return [{ kind: statedEnd?.state ?? 'added', carried, after: asKnown(carried, state) }];

  const order = orderOf(carried, before);
  const older: Change<Carried, Known>[] = order === 'older' ? [{ kind: 'older', before, carried, after: before }] : [];
  const isNews = order === 'newer' || order === 'changed';
  if (statedEnd) {
    const isTooLate = order === 'older' && compareVersions(carried.version, before.version) !== 0;
    const isKnown = order !== 'newer' && before.state === statedEnd.state && before.endReason !== 'absent';
    if (isTooLate || isKnown) return older;
    // An end without a new version keeps the live version's identity, so that a replay of that revives nothing.
    return [{ kind: statedEnd.state, before, carried, after: asKnown(order === 'newer' ? carried : before, state) }];
  }
  if (before.endReason === 'absent' && (isNews || !isOvertaken(before, delivery))) {
    const after = asKnown(order === 'older' ? before : carried, { ...state, returns: before.returns + 1 });
    return [...older, { kind: 'revived', before, carried: order === 'older' ? undefined : carried, after }];
  }
  if (!isNews) return older;
  return [{ kind: before.state === 'live' ? 'updated' : 'revived', before, carried, after: asKnown(carried, state) }];
}

/** Where a delivery carries a record twice, the newer one counts. */
function newestOf<Carried extends RecordOutline>(records: Carried[]): Map<string, Carried> {
  const newest = new Map<string, Carried>();
  for (const record of records) {
    const key = recordKey(record);
    const rival = newest.get(key);
    if (!rival || orderOf(record, rival) !== 'older') newest.set(key, record);
  }
  return newest;
}

function* inScope<Known extends KnownRecord>(
  known: KnownRecords<Known>,
  delivery: Delivery<RecordOutline>,
): Generator<Known> {
  if (delivery.mode === 'snapshot') yield* known.live();
  if (delivery.mode === 'situation') for (const id of delivery.situationIds) yield* known.liveInSituation(id);
}

function applyReferences<Carried extends RecordOutline, Known extends KnownRecord>(
  changes: Map<string, Change<Carried, Known>>,
  known: KnownRecords<Known>,
  delivery: Delivery<Carried>,
): void {
  const fresh = [...changes.values()].map(({ after }) => after);
  const freshById = Map.groupBy(fresh, ({ id }) => id);
  const freshBySituation = Map.groupBy(fresh, ({ situationId }) => situationId);
  for (const { id, version = '', objectClass = '', ending } of delivery.references) {
    const records = objectClass === 'Situation' ? [] : [...known.liveWithId(id), ...(freshById.get(id) ?? [])];
    const meansSituation = !records.length && objectClass !== 'SituationRecord';
    for (const target of meansSituation
      ? [...known.liveInSituation(id), ...(freshBySituation.get(id) ?? [])]
      : records) {
      const change = changes.get(recordKey(target));
      const current = change?.after ?? target;
      if (!meansSituation && (compareVersions(version, current.version) ?? 0) < 0) continue;
      changes.set(recordKey(target), {
        kind: ending,
        before: known.get(target.situationId, target.id),
        carried: change?.carried,
        after: asKnown(current, {
          state: ending,
          endReason: 'stated',
          updatedAt: delivery.time,
          returns: current.returns,
        }),
      });
    }
  }
}

/** What a delivery changes, given the records the supplier had before it. */
export function planChanges<Carried extends RecordOutline, Known extends KnownRecord>(
  known: KnownRecords<Known>,
  delivery: Delivery<Carried>,
): Change<Carried, Known>[] {
  const carried = newestOf(delivery.records);
  const changes = new Map<string, Change<Carried, Known>>();
  const older: Change<Carried, Known>[] = [];
  for (const [key, record] of carried) {
    for (const change of changesFor(record, known.get(record.situationId, record.id), delivery)) {
      if (change.kind === 'older') older.push(change);
      else changes.set(key, change);
    }
  }
  const updatedAt = delivery.mode === 'snapshot' ? undefined : delivery.time;
  for (const before of inScope(known, delivery)) {
    const key = recordKey(before);
    if (carried.has(key) || isOvertaken(before, delivery) || isUnknownTo(before, delivery)) continue;
    const after = asKnown(before, { state: 'ended', endReason: 'absent', updatedAt, returns: before.returns });
    changes.set(key, { kind: 'ended', before, after });
  }
  if (delivery.references.length) applyReferences(changes, known, delivery);
  return [...changes.values(), ...older];
}
