import type { PullSource } from '../../model/supplier.ts';
import { type Connection, originOf, pulledAddresses } from './addresses.ts';

const PLACEHOLDER = /\{\{([\w-]+)\}\}/g;

const AUTH_SECRET = {
  basic: 'password',
  'ws-security': 'password',
  bearer: 'token',
  header: 'key',
  query: 'key',
} as const;

export const placeholder = (name: string): string => `{{${name}}}`;

export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].map(([, name]) => name as string);
}

export function fill(template: string, valueFor: (name: string) => string): string {
  return template.replace(PLACEHOLDER, (_, name) => valueFor(name));
}

/** The secrets that a way of authenticating cannot do without. */
export function authSecrets({ auth }: Pick<PullSource, 'auth'>): string[] {
  if (auth?.kind === 'oauth2') return [auth.user ? 'password' : 'client-secret'];
  return auth ? [AUTH_SECRET[auth.kind]] : [];
}

/** The secrets named by placeholders in the source's addresses, headers, proxy, body and user. */
export function writtenSecrets({ url, headers = {}, proxy, body, auth }: PullSource): string[] {
  return [
    ...new Set(placeholdersIn([url, proxy, body, ...Object.values({ ...auth }), ...Object.values(headers)].join(' '))),
  ];
}

/** The secrets without which no request can be made. */
export const requiredSecrets = (source: PullSource): string[] => [
  ...new Set([...authSecrets(source), ...writtenSecrets(source)]),
];

/** Every secret that an address has a use for. */
export const secretsOfAddress = (source: PullSource): string[] => [
  ...new Set([
    ...requiredSecrets(source),
    ...(source.auth?.kind === 'oauth2' && source.auth.clientId ? ['client-secret'] : []),
    ...(source.tls?.certificate ? ['passphrase'] : []),
  ]),
];

/** Every secret that a supplier has a use for. */
export function secretNames(connection: Connection): string[] {
  const { source } = connection;
  return [
    ...new Set(pulledAddresses(connection).flatMap((address) => secretsOfAddress(address.source))),
    ...(source.kind === 'push' && source.user ? ['push-password'] : []),
    ...(source.kind === 'push' && source.tls ? ['push-passphrase'] : []),
  ];
}

/** The origins that get a secret, or a token that it buys. */
function receiversOf(connection: Connection, name: string): Set<string | undefined> {
  const urls = pulledAddresses(connection).flatMap(({ source }) => {
    const { url, proxy = '', auth } = source;
    const toSupplier = secretsOfAddress({ ...source, proxy: undefined }).includes(name);
    return [
      ...(toSupplier ? [url, auth?.kind === 'oauth2' ? auth.tokenUrl : url] : []),
      ...(placeholdersIn(proxy).includes(name) ? [proxy] : []),
    ];
  });
  return new Set(urls.map(originOf));
}

/** The stored secrets that outlive a change of settings. Those given for one origin are never sent to another. */
export const secretsKept = (before: Connection | undefined, after: Connection): string[] =>
  secretNames(after).filter((name) =>
    receiversOf(after, name).isSubsetOf(before ? receiversOf(before, name) : new Set()),
  );
