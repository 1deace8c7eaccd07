import type { PullSource, Source } from '../../model/supplier.ts';

const PLACEHOLDER = /\{\{([\w-]+)\}\}/g;

export const AUTH_SECRET = {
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

/** The address that a source pulls, if it pulls any. */
export function pullSourceOf(source: Source): PullSource | undefined {
  if (source.kind === 'push') return source.snapshot;
  return source.kind === 'http' || source.kind === 'soap' ? source : undefined;
}

/** The secrets named by placeholders in the source's address, headers, proxy, body and user. */
export function writtenSecrets(source: PullSource): string[] {
  const { url, headers = {}, proxy, auth } = source;
  const texts = [url, proxy, ...Object.values(headers), source.kind === 'soap' && source.body];
  return [...new Set(placeholdersIn([...texts, auth && 'user' in auth && auth.user].join(' ')))];
}

/** The secrets without which no request can be made. */
export function requiredSecrets(source: PullSource): string[] {
  return [...new Set([...(source.auth ? [AUTH_SECRET[source.auth.kind]] : []), ...writtenSecrets(source)])];
}

/** Every secret that a source has a use for. */
export function secretNames(source: Source): string[] {
  const pulled = pullSourceOf(source);
  return [
    ...(pulled ? requiredSecrets(pulled) : []),
    ...(pulled?.tls?.certificate ? ['passphrase'] : []),
    ...(source.kind === 'push' && source.user ? ['push-password'] : []),
    ...(source.kind === 'push' && source.tls ? ['push-passphrase'] : []),
  ];
}

function originOf(source: Source): string | undefined {
  const url = pullSourceOf(source)?.url;
  return url && URL.parse(url)?.origin;
}

/** The stored secrets that outlive a change of source. Those given for one origin are never sent to another. */
export function secretsKept(before: Source | undefined, after: Source): string[] {
  const sameOrigin = before !== undefined && originOf(before) === originOf(after);
  return secretNames(after).filter((name) => sameOrigin || name.startsWith('push-'));
}
