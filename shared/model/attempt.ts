import type { Time } from '../base/time.ts';

/** What went wrong in plain words, and what is likely to mend it. */
export interface Problem {
  message: string;
  remedy: string;
}

/** The remedy of a failure that is this program's or this computer's. */
export const OWN_FAULT = 'The supplier is not at fault. The log file may say more.';

/** Header names are in lower case. `{{name}}` stands where a secret was. */
export interface LoggedRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: string;
}

/** One entry of the exchange log: a request that we made, a push that we got or missed, or a file that we picked up. */
export interface Attempt {
  at: Time;
  direction: 'pull' | 'push' | 'file';
  /** The name of the further address that was asked. */
  address?: string;
  ok: boolean;
  durationMs: number;
  /** Until the answer's headers came. */
  waitMs?: number;
  request: LoggedRequest;
  /** The addresses to which the request was sent on. */
  redirects?: string[];
  status?: number;
  responseHeaders?: Record<string, string>;
  /** The beginning of a client's acknowledgement. */
  responseBody?: string;
  /** What came of it, such as "Nothing new", or what went wrong. */
  result: string;
  remedy?: string;
  messageId?: string;
}
