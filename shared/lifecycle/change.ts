import type { Time } from '../base/time.ts';
import type { ChangeKind, EndReason, RecordState } from '../model/record.ts';
import type { RecordOutline } from '../model/situation.ts';

type Identity = Pick<
  RecordOutline,
  'situationId' | 'id' | 'version' | 'versionTime' | 'digest' | 'inherited' | 'fingerprint'
>;

export interface LifecycleState {
  state: RecordState;
  endReason?: EndReason;
  /** The publication time of the delivery that brought this state. */
  publishedAt?: Time;
  /** `publishedAt` where that delivery was an update. It protects the record from snapshots published earlier. */
  updatedAt?: Time;
  /** Its version has been seen to start again, so a higher one need not be newer. */
  restarted?: boolean;
  /** How often it has come back after being absent. */
  returns: number;
  /** See `addressesOf`. */
  addresses?: string[];
}

/** What the lifecycle remembers of a record. */
export type KnownRecord = Identity & LifecycleState;

export interface Change<Carried extends RecordOutline = RecordOutline, Known extends KnownRecord = KnownRecord> {
  /** `passed-over` changes nothing, and is there for its finding. A repeat gives no change at all. */
  kind: ChangeKind | 'passed-over';
  before?: Known;
  /** The record as the delivery carries it; missing where it was left out, or ended by reference. */
  carried?: Carried;
  after: KnownRecord;
}

export const recordKey = ({ situationId, id }: { situationId: string; id: string }): string => `${situationId}\0${id}`;

export function asKnown(record: Identity, lifecycle: LifecycleState): KnownRecord {
  const { situationId, id, version, versionTime, digest, inherited, fingerprint } = record;
  const { state, endReason, publishedAt, updatedAt, restarted, returns, addresses } = lifecycle;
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
    publishedAt,
    updatedAt,
    restarted,
    returns,
    addresses,
  };
}
