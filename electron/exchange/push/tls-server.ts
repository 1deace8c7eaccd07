import { constants, type X509Certificate } from 'node:crypto';
import type { RequestListener, Server, ServerOptions } from 'node:http';
import { createServer } from 'node:https';
import type { TLSSocket } from 'node:tls';
import type { TlsMaterial } from '../../platform/network/transport.ts';
import { certificatesIn, isAuthority, isIssuedUnder, isOneOf } from '../../platform/network/trust.ts';

/** Why a sender that has finished the handshake is not let in. */
function refusalOf(socket: TLSSocket, trusted: X509Certificate[]): string | undefined {
  const presented = socket.getPeerCertificate(true);
  if (!presented.raw) return 'it showed no certificate';
  if (isOneOf(presented, trusted)) {
    const isCurrent = Date.parse(presented.valid_from) <= Date.now() && Date.now() <= Date.parse(presented.valid_to);
    return isCurrent ? undefined : 'its certificate is out of date';
  }
  if (!socket.authorized) return String(socket.authorizationError);
  // Node also trusts the roots inside a .p12 file, which would let in anybody whom our own issuer has certified.
  return isIssuedUnder(presented, trusted) ? undefined : 'its certificate is from another authority';
}

/** With an authority, only senders with it or a certificate that it issued get in. `onRefused` gets the reason for a refusal. */
export function createTlsServer(
  { identity, authority }: TlsMaterial,
  options: ServerOptions,
  handle: RequestListener,
  onRefused: (reason: string) => void,
): Server {
  // A resumed session no longer shows the sender's chain.
  const secureOptions = constants.SSL_OP_NO_TICKET;
  const trusted = certificatesIn(authority ?? '');
  // The TLS library would refuse a sender's own certificate as `authority`. Then `refusalOf` alone turns senders away.
  const rejectUnauthorized = trusted.every(isAuthority);
  const server = createServer(
    { ...options, ...identity, ca: authority, requestCert: Boolean(authority), rejectUnauthorized, secureOptions },
    handle,
  );
  server.on('tlsClientError', (error: NodeJS.ErrnoException, socket) => {
    const reason = String(socket.authorizationError ?? error.code);
    // A connection that is closed without sending anything is a port check.
    if (reason !== 'ECONNRESET') onRefused(reason);
  });
  if (!authority) return server;

  return server.prependListener('secureConnection', (socket) => {
    const refusal = refusalOf(socket, trusted);
    if (!refusal) return;
    socket.destroy();
    onRefused(refusal);
  });
}
