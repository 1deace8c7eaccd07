import type { Time } from '../base/time.ts';

/** How a supplier's address behaved when it was asked several times, in several ways. Holds no secret. */
export interface WireProbe {
  url: string;
  at: Time;
  profile: 'http' | 'soap';
  /** Of the first answer, which was a 200 to a request that accepted gzip. Names in lower case. */
  headers: Record<string, string>;
  /** The body came packed, whatever the headers say. */
  gzipped: boolean;
  /** The body starts as JSON does. */
  isJson?: boolean;
  /** Bytes after undoing compression. */
  size: number;
  /** As named by a byte-order mark, or else by the XML declaration, in lower case. */
  declaredEncoding: string | null;
  /** Whether the bytes are all ASCII, valid UTF-8 beyond that, or neither. */
  bytes: 'ascii' | 'utf-8' | 'other';
  /** The answer to a repeat with If-Modified-Since and If-None-Match. Missing where there was nothing to echo. */
  conditional?: { status: number; sameBody: boolean };
  /**
   * How many elements, by id and version, only one of the two profiles gave. Missing where the address speaks only
   * one of them, or its content changed during the probe.
   */
  profiles?: { onlyByGet: number; onlyBySoap: number };
  /** The server's own; missing without TLS. */
  certificate?: { subject: string; validTo: Time };
}
