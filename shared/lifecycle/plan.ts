import type { Time } from '../base/time.ts';
import type { ManagedReference, UpdateMode } from '../model/message.ts';
import type { RecordOutline } from '../model/situation.ts';
import { addressesOf, asStored, MAIN_ADDRESS, otherAddresses } from './addresses.ts';
import { asKnown, type Change, type KnownRecord, type LifecycleState, recordKey } from './change.ts';
import { compareVersions, orderOf, type VersionOrder } from './order.ts';

/** One supplier's records before a delivery. */
export interface KnownRecords<Known extends KnownRecord> {
  get(situationId: string, id: string): Known | undefined;
  live(): Iterable<Known>;
  liveInSituation(situationId: string): Known[];
  liveWithId(id: string): Known[];
}

export interface Delivery<Carried extends RecordOutline = RecordOutline> {
  mode: UpdateMode;
  /** The further address that it came from. */
  address?: string;
  /** Its publication time. Where that is missing or not credible, the supplier's latest that was. */
  time: Time | undefined;
  /** It was published before the last snapshot that was applied. */
  predatesSnapshot?: boolean;
  /** Our own clock. */
  now: Time;
  records: Carried[];
  situationIds: Iterable<string>;
  references: ManagedReference[];
}

const isLater = (time: Time | undefined, delivery: Delivery): boolean =>
  time !== undefined && delivery.time !== undefined && time > delivery.time;

/** A delivery published before an update must not undo what that update did. */
const isOvertaken = (known: KnownRecord, delivery: Delivery): boolean => isLater(known.updatedAt, delivery);

/** An update that predates the last snapshot must not end a version that was made after the update. */
const isNewerThanUpdate = (known: KnownRecord, delivery: Delivery): boolean =>
  Boolean(delivery.predatesSnapshot) && isLater(known.versionTime, delivery);

function stateAfter(
  before: KnownRecord | undefined,
  { mode, time, address = MAIN_ADDRESS }: Delivery,
  ending: Pick<LifecycleState, 'state' | 'endReason'>,
): LifecycleState {
  const updatedAt = mode === 'snapshot' ? undefined : time;
  const addresses = asStored(before ? [address, ...otherAddresses(before, address)] : [address]);
  const { restarted, returns = 0 } = before ?? {};
  return {
    state: ending.state,
    endReason: ending.endReason,
    publishedAt: time,
    updatedAt,
    restarted,
    returns,
    addresses,
  };
}

/** Whether a record from an update, or from a snapshot that an update has overtaken, replaces what is known. */
function replacesKnown(carried: RecordOutline, before: KnownRecord, order: VersionOrder, delivery: Delivery): boolean {
  if (carried.statedEnd) {
    // Some suppliers end a record under its last version, with the time of an earlier one.
    const isSameNumber = compareVersions(carried.version, before.version) === 0;
    return order !== 'older' || (isSameNumber && !(before.restarted && isLater(before.publishedAt, delivery)));
  }
  const isChange = order === 'newer' || order === 'changed';
  if (before.state === 'live') return isChange && !(order === 'changed' && isLater(before.publishedAt, delivery));
  // A late or repeated update revives nothing that a later snapshot ended.
  if (delivery.predatesSnapshot) return false;
  if (before.endReason !== 'absent') return order === 'newer' || (isChange && !isLater(before.publishedAt, delivery));
  const { time } = delivery;
  if (time === undefined || before.publishedAt === undefined || time === before.publishedAt) return isChange;
  return time > before.publishedAt;
}

/** Addresses are published at their own pace, so against another's copy only the record's own version counts. */
function yieldsToOtherAddress(carried: RecordOutline, before: KnownRecord, order: VersionOrder): boolean {
  if (before.endReason === 'absent') return false;
  return carried.statedEnd && before.state === 'live' ? order === 'older' : order !== 'newer';
}

function changeFor<Carried extends RecordOutline, Known extends KnownRecord>(
  carried: Carried,
  before: Known | undefined,
  delivery: Delivery<Carried>,
): Change<Carried, Known> | undefined {
  const { statedEnd } = carried;
  const next = stateAfter(before, delivery, { state: statedEnd?.state ?? 'live', endReason: statedEnd?.reason });
  if (!before) return { kind: statedEnd?.state ?? 'added', carried, after: asKnown(carried, next) };

  const order = orderOf({ ...carried, publishedAt: delivery.time }, before, delivery.now);
  const isFromOther = addressesOf(before)[0] !== (delivery.address ?? MAIN_ADDRESS);
  if (isFromOther && yieldsToOtherAddress(carried, before, order)) return undefined;
  const isSameState = before.state === next.state && before.endReason !== 'absent';
  if (isSameState && (order === 'same' || (statedEnd && order === 'changed'))) return undefined;
  const isAuthoritative = delivery.mode === 'snapshot' && !isOvertaken(before, delivery);
  const isApplied = isAuthoritative || isFromOther || replacesKnown(carried, before, order, delivery);
  if (!isApplied || (isSameState && statedEnd && order === 'older')) {
    return { kind: 'passed-over', before, carried, after: before };
  }
  next.restarted ||= (compareVersions(carried.version, before.version) ?? 0) < 0 || undefined;
  if (statedEnd) {
    // An end without a new version keeps the live version's identity, so that a replay of that revives nothing.
    const isNewVersion = order === 'newer' || (isAuthoritative && next.restarted);
    return { kind: statedEnd.state, before, carried, after: asKnown(isNewVersion ? carried : before, next) };
  }
  if (before.endReason === 'absent') next.returns++;
  return { kind: before.state === 'live' ? 'updated' : 'revived', before, carried, after: asKnown(carried, next) };
}

/** Where a delivery carries a record twice, the newer one counts. `lost` holds those that nothing shows to be older. */
function newestOf<Carried extends RecordOutline>(
  delivery: Delivery<Carried>,
): { newest: Map<string, Carried>; lost: Carried[] } {
  const newest = new Map<string, Carried>();
  const lost: Carried[] = [];
  for (const record of delivery.records) {
    const key = recordKey(record);
    const duplicate = newest.get(key);
    const order = duplicate && orderOf(record, duplicate, delivery.now);
    if (duplicate && order === 'changed') lost.push(duplicate);
    if (order !== 'older') newest.set(key, record);
  }
  return { newest, lost };
}

function* inScope<Known extends KnownRecord>(known: KnownRecords<Known>, delivery: Delivery): Generator<Known> {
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
      const key = recordKey(target);
      const change = changes.get(key);
      const current = change?.after ?? target;
      const before = known.get(target.situationId, target.id);
      // A lower version in a later message is a counter that has started again, and its end counts.
      const isPublishedLater = (delivery.time ?? 0) > (current.publishedAt ?? Number.POSITIVE_INFINITY);
      if (!meansSituation && !isPublishedLater && (compareVersions(version, current.version) ?? 0) < 0) continue;
      if (current.restarted && isLater(current.publishedAt, delivery)) continue;
      const after = asKnown(current, stateAfter(current, delivery, { state: ending, endReason: 'stated' }));
      const isRepeat = before?.state === ending && before.endReason === 'stated' && before.digest === after.digest;
      if (isRepeat) changes.delete(key);
      else changes.set(key, { kind: ending, before, carried: change?.carried, after });
    }
  }
}

export interface Plan<Carried extends RecordOutline, Known extends KnownRecord> {
  changes: Change<Carried, Known>[];
  /** Records that cannot be stored, because another in the delivery has their id and version. */
  lost: Carried[];
  /** Records that stay as they are, but that the delivery's address has begun or ceased to carry. */
  readdressed: { record: Known; addresses: string[] }[];
}

/** What a delivery changes, given the records the supplier had before it. */
export function planChanges<Carried extends RecordOutline, Known extends KnownRecord>(
  known: KnownRecords<Known>,
  delivery: Delivery<Carried>,
): Plan<Carried, Known> {
  const { newest, lost } = newestOf(delivery);
  const changes = new Map<string, Change<Carried, Known>>();
  const passedOver: Change<Carried, Known>[] = [];
  const readdressed: Plan<Carried, Known>['readdressed'] = [];
  const { address = MAIN_ADDRESS } = delivery;
  for (const [key, record] of newest) {
    const before = known.get(record.situationId, record.id);
    const change = changeFor(record, before, delivery);
    if (!change && before?.state === 'live' && !record.statedEnd && !addressesOf(before).includes(address)) {
      readdressed.push({ record: before, addresses: [...addressesOf(before), address] });
    }
    if (change?.kind === 'passed-over') passedOver.push(change);
    else if (change) changes.set(key, change);
  }
  for (const before of inScope(known, delivery)) {
    const key = recordKey(before);
    if (newest.has(key) || isOvertaken(before, delivery) || isNewerThanUpdate(before, delivery)) continue;
    const others = otherAddresses(before, address);
    if (others.length > 0) {
      if (addressesOf(before).includes(address)) readdressed.push({ record: before, addresses: others });
      continue;
    }
    const after = asKnown(before, stateAfter(before, delivery, { state: 'ended', endReason: 'absent' }));
    changes.set(key, { kind: 'ended', before, after });
  }
  if (delivery.references.length) applyReferences(changes, known, delivery);
  return { changes: [...changes.values(), ...passedOver], lost, readdressed };
}
