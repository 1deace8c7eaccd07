import type { ChangeKind, EndReason, RecordState, Time } from '../model/record.ts';
import type { RecordOutline } from '../model/situation.ts';

/** What the lifecycle remembers of a record. */
export interface KnownRecord
  extends Pick<
    RecordOutline,
    'situationId' | 'id' | 'version' | 'versionTime' | 'digest' | 'inherited' | 'fingerprint'
  > {
  state: RecordState;
  endReason?: EndReason;
  /** The publication time of the update that brought this state; missing where a snapshot did. */
  updatedAt?: Time;
  /** How often it has come back after being absent. */
  returns: number;
}

export interface Change<Carried extends RecordOutline = RecordOutline, Known extends KnownRecord = KnownRecord> {
  /** `older` changes nothing, and is there for its finding. A repeat gives no change at all. */
  kind: ChangeKind | 'older';
  before?: Known;
  /** The record as the delivery carries it; missing where it was left out, or ended by reference. */
  carried?: Carried;
  after: KnownRecord;
}
