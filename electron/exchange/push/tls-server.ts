import { constants, X509Certificate } from 'node:crypto';
import type { RequestListener, Server, ServerOptions } from 'node:http';
import { createServer } from 'node:https';
import type { DetailedPeerCertificate } from 'node:tls';
import type { TlsMaterial } from '../tls-files.ts';

function isIssuedUnder(presented: Partial<DetailedPeerCertificate>, authorities: X509Certificate[]): boolean {
  const { raw, issuerCertificate: above } = presented;
  if (!raw) return false;
  const certificate = new X509Certificate(raw);
  if (authorities.some(({ publicKey }) => certificate.verify(publicKey))) return true;
  if (!above?.raw || above === presented) return false;
  const issuer = new X509Certificate(above.raw);
  return issuer.ca && certificate.verify(issuer.publicKey) && isIssuedUnder(above, authorities);
}

/** With an authority, only senders with one of its certificates get in. `onRefused` hears why one did not. */
export function createTlsServer(
  { identity, authority }: TlsMaterial,
  options: ServerOptions,
  handle: RequestListener,
  onRefused: (reason: string) => void,
): Server {
  // A resumed session no longer shows the sender's chain.
  const secureOptions = constants.SSL_OP_NO_TICKET;
  const server = createServer(
    { ...options, ...identity, ca: authority, requestCert: Boolean(authority), secureOptions },
    handle,
  );
  server.on('tlsClientError', (error: NodeJS.ErrnoException, socket) => {
    const reason = String(socket.authorizationError ?? error.code);
    // A connection that is closed without a word is a port check.
    if (reason !== 'ECONNRESET') onRefused(reason);
  });
  if (!authority || !identity?.pfx) return server;

  // Node also trusts the roots inside a .p12 file, which would let in anybody whom our own issuer has certified.
  const authorities = (authority.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? []).map(
    (pem) => new X509Certificate(pem),
  );
  return server.prependListener('secureConnection', (socket) => {
    if (isIssuedUnder(socket.getPeerCertificate(true), authorities)) return;
    socket.destroy();
    onRefused('its certificate is from another authority');
  });
}
