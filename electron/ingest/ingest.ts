import type { Arrival, CarriedRecord, DeliverySettings, Message } from '../../shared/model/message.ts';
import type { Inspection } from '../checking/check-without-storing.ts';
import type { Bytes } from '../platform/bytes/byte-reader.ts';
import type { Signal } from '../platform/signal.ts';

export interface DeliveryTarget extends DeliverySettings {
  id: string;
  name: string;
}

export interface WorkOptions {
  signal?: AbortSignal;
  /** The body's length on the wire, where known, for the progress display. */
  length?: number;
}

/** The one way in for every delivery, and the other work that changes the store. */
export interface Ingest {
  /**
   * Archives the body durably, then checks and applies it; one supplier's deliveries are applied in order.
   * Pass the bytes as they came: gzip is recognised by its signature and undone here. A body that throws is archived
   * as far as it came, as unreadable with the error's message as its cause. Rejects only when the fault is ours (a
   * full disk, a dead worker) or the work was cancelled.
   */
  deliver(target: DeliveryTarget, body: Bytes, arrival: Arrival, options?: WorkOptions): Promise<Message>;
  /** Checks a message, given as bytes or as a `file:` URL, and stores nothing. */
  inspect(source: Bytes | URL, settings: DeliverySettings, options?: WorkOptions): Promise<Inspection>;
  /** The records that a stored message carries, in document order. */
  recordsOf(messageId: string, options?: WorkOptions): Promise<CarriedRecord[]>;
  /** Checks stored messages again with the current schemas and settings. Their effect on the records stays. */
  revalidate(messageIds: string[], settings: DeliverySettings): Promise<void>;
  /** Reads and places a supplier's stored records again, after its settings changed. */
  reread(target: DeliveryTarget): Promise<void>;
  /** Places every stored record again that refers to a location, after the location tables changed. */
  placeAgain(): Promise<void>;
  /** Removes a supplier's messages, records, log and notes. */
  forget(supplierId: string): Promise<void>;
  pin(messageId: string, pinned: boolean): Promise<void>;
  /** Every message that this process has stored. */
  delivered: Signal<Message>;
}
