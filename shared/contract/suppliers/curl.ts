import type { LoggedRequest } from '../../model/attempt.ts';
import type { PullSource } from '../../model/supplier.ts';

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function connectionOptions({ tls = {}, proxy }: PullSource): (string | false | undefined)[] {
  const { certificate, key, authority } = tls;
  return [
    certificate &&
      (/\.(?:p12|pfx)$/i.test(certificate)
        ? `--cert-type P12 --cert ${quoted(`${certificate}:{{passphrase}}`)}`
        : `--cert ${quoted(certificate)}`),
    key && `--key ${quoted(key)}`,
    authority && `--cacert ${quoted(authority)}`,
    proxy && `--proxy ${quoted(proxy)}`,
  ];
}

/** The request for a POSIX shell. `{{name}}` stays where a secret has to be filled in. */
export function curlCommand({ url, headers, body }: LoggedRequest, source?: PullSource): string {
  const user = source?.auth?.kind === 'basic' && headers.authorization && `${source.auth.user}:{{password}}`;
  const plain = Object.entries(headers).filter(([name]) => !(user && name === 'authorization'));
  return [
    `curl --compressed --globoff --url ${quoted(url)}`,
    user && `--user ${quoted(user)}`,
    ...plain.map(([name, value]) => `--header ${quoted(`${name}: ${value}`)}`),
    ...(source ? connectionOptions(source) : []),
    body && `--data-raw ${quoted(body)}`,
  ]
    .filter(Boolean)
    .join(' \\\n  ');
}
