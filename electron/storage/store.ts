import type { Geometry } from 'geojson';
import type { Time } from '../../shared/base/time.ts';
import type { AlertCTable } from '../../shared/locations/alert-c-table.ts';
import type { Attempt } from '../../shared/model/attempt.ts';
import type { Finding } from '../../shared/model/finding.ts';
import type { ChangeCounts, Message, PageStart, Verdict } from '../../shared/model/message.ts';
import type { RecordRevision, RecordRow } from '../../shared/model/record.ts';
import type { VersionedRecord } from '../../shared/model/situation.ts';
import type { MessageDefect } from '../../shared/reports/defects/message-defects.ts';
import type { ItemReader } from './item-reader.ts';

export interface MessageQuery {
  supplierId?: string;
  verdict?: Verdict;
  /** Leaves out keep-alives, and messages that were applied and changed nothing. */
  hideUnchanged?: boolean;
  from?: Time;
  to?: Time;
  /** Only messages older than the one with this id. */
  before?: string;
  limit?: number;
}

export interface MessageReader {
  /** Newest first. */
  list(query?: MessageQuery): Message[];
  get(id: string): Message | undefined;
  findings(id: string): Finding[];
  defects(message: Message): MessageDefect[];
  /** A message of up to about 4 MB has one page. */
  pages(id: string): PageStart[];
  /** The decoded text of one page, without a byte-order mark. `cut` where the page was too long to give whole. */
  pageText(id: string, page: number): Promise<{ text: string; cut: boolean }>;
  /** The bytes as sent, after undoing compression. */
  bytes(id: string): AsyncIterable<Uint8Array>;
}

export interface RecordQuery {
  supplierId?: string;
  /** What had been received by then. Default: everything. */
  asOf?: Time;
  /** With `asOf`: only what has been replaced since. */
  replacedOnly?: boolean;
  /** Leaves out the ended and cancelled. */
  liveOnly?: boolean;
  /** Only records that changed after this revision. */
  after?: number;
}

export interface StoredSituation {
  supplierId: string;
  xml: string;
  /** The start tags that stood around it. */
  scope?: string;
  /** The record's place among its records. */
  ordinal: number;
}

export interface RecordReader {
  /** The highest revision so far. Take it before reading rows, and pass it as `after` next time. */
  cursor(): number;
  /** In batches, with the event loop free in between. */
  rows(query?: RecordQuery): AsyncIterable<RecordRow[]>;
  /** The same rows unparsed: each chunk holds a batch of them as JSON in UTF-8, one a line, and ends with a line feed. */
  jsonLines(query?: RecordQuery): AsyncIterable<Uint8Array>;
  geometry(revision: number): Geometry | null;
  detour(revision: number): Geometry | null;
  revision(revision: number): RecordRevision | undefined;
  /** Oldest first. */
  history(key: number): RecordRevision[];
  current(key: number): RecordRow | undefined;
  /** In batches, for each record that may have changed in a period: the version before it, and all later ones. */
  versionsSince(from: Time, to: Time): AsyncIterable<RecordRow[][]>;
  /** The first versions that a message made. */
  changedBy(messageId: string, limit: number): RecordRevision[];
  find(supplierId: string, situationId: string, id: string): RecordRow | undefined;
  /** The record's element as received, and that of its situation. */
  xml(revision: number): { record: string; situation: string } | undefined;
  /** The situation that the record came in. `scopeFinder` also gives the scope of one that was stored without. */
  situation(revision: number): StoredSituation | undefined;
  /** The record read again from its XML, with these location tables. */
  placedWith(revision: number, tables: AlertCTable[]): VersionedRecord | undefined;
  findings(revision: number): Finding[];
  /** Changes received in each of `buckets` equal spans of time. */
  activity(from: Time, to: Time, buckets: number): ChangeCounts[];
  /** When the oldest change still kept was received. */
  earliest(): Time | null;
  liveCounts(): Record<string, number>;
}

/** Entries of the exchange log, as JSON. */
export interface AttemptLog {
  add(supplierId: string, at: Time, attempt: Attempt): Promise<void>;
  /** Newest first. */
  list(supplierId: string, query?: { from?: Time; to?: Time; limit?: number }): Attempt[];
}

/** Small JSON values that describe the store's content and are lost with it, such as a supplier's ETag. */
export interface Notes {
  get<Value>(supplierId: string, name: string): Value | undefined;
  set(supplierId: string, name: string, value: unknown): Promise<void>;
}

export interface Store {
  messages: MessageReader;
  records: RecordReader;
  items: ItemReader;
  attempts: AttemptLog;
  notes: Notes;
}
