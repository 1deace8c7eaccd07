import type { Time } from '../../../shared/base/time.ts';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { MessageHead, UpdateMode } from '../../../shared/model/message.ts';
import type { WireFault } from '../../../shared/model/publishing.ts';
import type { Signal } from '../../platform/signal.ts';
import type { Frame } from './compose.ts';
import type { Departure, PublishedSituation } from './situation-text.ts';

/** All situations that hold at one edition. */
export interface PublishedState {
  frame: Frame;
  /** By id, without ended records. A record has changed if its `xml` has, and a situation if `before` or `after` has. */
  situations: Map<string, PublishedSituation>;
  /** Why a record of an earlier state is not in this one. */
  departureOf(situationId: string, recordId: string): Departure;
}

/** One message of a publication. It never changes. */
export interface Edition {
  /** Rises by one with each edition of a source. */
  number: number;
  /** When it became current. */
  since: Time;
  /** The file, or what was composed, in a few words. */
  name: string;
  /** Of live records, `publicationTime` is the supplier's. Pass that on, so that old records do not look fresh. */
  head: MessageHead;
  /** Null where it says nothing about situations. */
  mode: UpdateMode | null;
  /** A played message as it was received, or a snapshot that we composed. */
  body: Buffer;
  contentType: string;
  /** To be acted out by whoever sends it. */
  fault?: WireFault;
  /** Undefined where updates cannot be worked out: for JSON, and before the first message with situations. */
  state(): Promise<PublishedState | undefined>;
}

export interface PublicationSource {
  /** A problem while nothing may be passed on, as when the records are in doubt. */
  current(): { edition: Edition; problem?: undefined } | { edition?: undefined; problem: Problem };
  /** Emits whenever `current` has changed, and so once for every edition. */
  changed: Signal<void>;
  close(): Promise<void>;
}
