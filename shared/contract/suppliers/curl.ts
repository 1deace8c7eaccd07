import type { LoggedRequest } from '../../model/attempt.ts';
import type { PullSource } from '../../model/supplier.ts';

const shellQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function connectionOptions({ tls = {}, proxy }: PullSource): (string | false | undefined)[] {
  const { certificate, key, authority } = tls;
  return [
    certificate &&
      (/\.(?:p12|pfx)$/i.test(certificate)
        ? `--cert-type P12 --cert ${shellQuoted(`${certificate}:{{passphrase}}`)}`
        : `--cert ${shellQuoted(certificate)}`),
    key && `--key ${shellQuoted(key)}`,
    authority && `--cacert ${shellQuoted(authority)}`,
    proxy && `--proxy ${shellQuoted(proxy)}`,
  ];
}

/** The request for a POSIX shell. `{{name}}` stays where a secret has to be filled in. */
export function curlCommand({ url, headers, body }: LoggedRequest, source?: PullSource): string {
  const user = source?.auth?.kind === 'basic' && headers.authorization && `${source.auth.user}:{{password}}`;
  const plain = Object.entries(headers).filter(([name]) => !(user && name === 'authorization'));
  return [
    `curl --compressed --globoff --url ${shellQuoted(url)}`,
    user && `--user ${shellQuoted(user)}`,
    ...plain.map(([name, value]) => `--header ${shellQuoted(`${name}: ${value}`)}`),
    ...(source ? connectionOptions(source) : []),
    body && `--data-raw ${shellQuoted(body)}`,
  ]
    .filter(Boolean)
    .join(' \\\n  ');
}
