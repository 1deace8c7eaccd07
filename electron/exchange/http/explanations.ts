import { STATUS_CODES } from 'node:http';
import type { Problem } from '../../../shared/model/attempt.ts';

const IN_SETTINGS = "in the supplier's settings.";
const RETRIED = 'This is usually passing; if it lasts, tell the supplier.';
const NEWER_TLS = 'Ask the supplier for TLS 1.3, or TLS 1.2 with ECDHE and AES-GCM.';
const OTHER_CIPHERS = process.versions.electron
  ? `${NEWER_TLS} The npm package's "datex-viewer serve" has more ciphers than the desktop app.`
  : NEWER_TLS;

/** Matched in order against an error's code and message. */
const NETWORK_FAULTS: [pattern: RegExp, what: string, remedy: string][] = [
  [/Proxy.*407/i, 'cannot be reached: the proxy wants a user name and password', "Add them to the proxy's address."],
  [/Proxy response/, 'cannot be reached: the proxy refused the connection', 'Ask whoever runs the proxy to allow it.'],
  [/ENOTFOUND|EAI_AGAIN|EAI_FAIL/, 'was not found', 'Check the address, and that this computer is online.'],
  [/ECONNREFUSED/, 'refused the connection', 'Check the address and its port, and that the service is running.'],
  [/ENETUNREACH|EHOSTUNREACH|ENETDOWN/, 'cannot be reached', 'Check the network, and whether it needs a proxy.'],
  [
    /CONNECT_TIMEOUT|ETIMEDOUT/,
    'did not accept a connection in time',
    'Check the address, the firewall and the proxy.',
  ],
  [/HEADERS_TIMEOUT/, 'did not answer in time', `If it is always this slow, raise the time-out ${IN_SETTINGS}`],
  [
    /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    'has a certificate that is out of date',
    "Check this computer's clock, then tell the supplier.",
  ],
  [
    /ALTNAME_INVALID/,
    'has a certificate that was issued for another name',
    'Use the host name that the certificate states.',
  ],
  [
    /SELF_SIGNED|UNABLE_TO_(?:VERIFY|GET_ISSUER)|CERT_UNTRUSTED|INVALID_CA|key usage does not include/,
    'has a certificate that this computer does not trust',
    `Give the authority that issued it, or the server's own present certificate, ${IN_SETTINGS}`,
  ],
  [
    /INVALID_PURPOSE|KEY_USAGE_BIT_INCORRECT/,
    'has a certificate that is not meant for this use, or whose issuer is no authority',
    'Ask the supplier for a server certificate that allows digital signatures.',
  ],
  [/PROTOCOL_VERSION|UNSUPPORTED_PROTOCOL/, 'speaks only an outdated version of TLS', NEWER_TLS],
  [
    /INSUFFICIENT_SECURITY|NO_SHARED_CIPHER|DH_KEY_TOO_SMALL/,
    'has no TLS cipher in common with the viewer',
    OTHER_CIPHERS,
  ],
  [
    /CERTIFICATE_REQUIRED|BAD_CERTIFICATE|UNKNOWN_CA|CERTIFICATE_(?:UNKNOWN|EXPIRED)/,
    'wants a client certificate that it trusts',
    `Check the client certificate ${IN_SETTINGS}`,
  ],
  // Through a proxy, the step at which this alert came is not known.
  [
    /HANDSHAKE_FAILURE/,
    'broke off the TLS handshake: it wants a client certificate, or has no cipher in common with the viewer',
    `Check the client certificate ${IN_SETTINGS} If none is needed: ${OTHER_CIPHERS}`,
  ],
  [
    /WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG|EPROTO/,
    'does not speak TLS on this port',
    'Check whether the address should start with http://.',
  ],
  [/CONTENT_LENGTH_MISMATCH/, 'sent fewer bytes than it announced, so the message is cut off', RETRIED],
  [
    /ECONNRESET|UND_ERR_SOCKET|EPIPE/,
    'closed the connection before its answer was complete',
    `${RETRIED} A server that wants a client certificate may do the same.`,
  ],
  [/HPE_|HTTPParser|HEADERS_OVERFLOW/, 'sent an answer that is not valid HTTP', 'Check the address and its port.'],
  [/Z_\w+_ERROR|ERR__ERROR|ZSTD_/, 'sent compressed data that is damaged', RETRIED],
];

export function explainError(error: unknown, host: string): Problem {
  const { code, name, message } = error as NodeJS.ErrnoException;
  const known = NETWORK_FAULTS.find(([pattern]) => pattern.test(`${code} ${name} ${message}`));
  if (known) return { message: `${host} ${known[1]}.`, remedy: known[2] };
  return { message: `The exchange with ${host} failed: ${message}.`, remedy: "Check the supplier's settings." };
}

const STATUS_REMEDIES: Record<number, string> = {
  204: 'The supplier has nothing to give at the moment. Try again later.',
  304: 'It was asked for everything, so this is a fault of the supplier or of a cache on the way.',
  400: 'Check the address, and whether the supplier wants further headers or a SOAP request.',
  401: `Check the user name and password, or the key, ${IN_SETTINGS}`,
  403: "Check the key or client certificate, and that the supplier allows this computer's address.",
  404: 'Check the address. It can also mean that the supplier has published nothing yet.',
  405: 'Check whether the supplier wants SOAP or plain HTTP.',
  406: `The supplier wants a further header. Add it ${IN_SETTINGS}`,
  410: 'The feed has been withdrawn. Ask the supplier for its new address.',
  415: `Try the other SOAP version ${IN_SETTINGS}`,
  422: `Check the address and its parameters. If this supplier means "nothing new" by it, say so ${IN_SETTINGS}`,
  429: `Poll less often, or give its limit of requests a minute ${IN_SETTINGS}`,
  503: `The supplier is down or cut off from its own feed. ${RETRIED}`,
};

export const SOAP_FAULT_REMEDY = `Check the DATEX II version, the SOAP action and the credentials ${IN_SETTINGS}`;

export function explainStatus(status: number, host: string): Problem {
  return {
    message: `${host} answered ${`${status} ${STATUS_CODES[status] ?? ''}`.trim()}.`,
    remedy:
      STATUS_REMEDIES[status] ?? (status >= 500 ? `The fault is the supplier's. ${RETRIED}` : 'Check the address.'),
  };
}
