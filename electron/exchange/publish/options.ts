import type { IncomingMessage } from 'node:http';
import type { Attempt, Problem } from '../../../shared/model/attempt.ts';
import type { TlsMaterial } from '../../platform/network/transport.ts';
import type { Reply } from '../push/replies.ts';

/** How one running publication answers those who pull it. */
export interface PullOptions {
  host: string;
  /** 0 for any free one. */
  port: number;
  /** The folder of its `content.xml`, such as `/datex`. Publications with different folders can share a port. */
  path: string;
  tls?: TlsMaterial;
  /** A GET gives the fixed SOAP wrapper too. Otherwise only `?soap` does. */
  soapWrapper?: boolean;
  /** As an `AccessCheck`. Undefined lets the request in. */
  checkAccess(request: IncomingMessage): { reply: Reply; problem?: Problem } | undefined;
  /** Called after each request but a bare call for the password. `faults` is what the client should do better. */
  onRequest?(request: IncomingMessage, attempt: Attempt, faults: Problem[]): void;
  /** Somebody was turned away from the port, at the TLS handshake or for a wrong path. */
  onRejected?(problem: Problem): void;
}
