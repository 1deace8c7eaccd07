import { type PullSource, pullSourceSchema } from '../../../shared/model/supplier.ts';
import { UserError } from '../../platform/user-error.ts';
import { parseSettings } from './directory.ts';
import { separateSecrets } from './pasted-secrets.ts';
import type { Secrets } from './secrets.ts';

/** The command line's way to say how an address is pulled. */
export interface AddressOptions {
  soap?: '1' | '2' | '3';
  /** `name:password` */
  user?: string;
  /** Each as `Name: value`. */
  header?: string[];
}

// The errors here do not quote the argument, which may hold a secret.

export function splitUser(argument: string): { user: string; password: string } {
  const colon = argument.indexOf(':');
  if (colon < 0) throw new UserError('Give --user as name:password.');
  return { user: argument.slice(0, colon), password: argument.slice(colon + 1) };
}

function splitHeader(argument: string): [string, string] {
  const [, name, value = ''] = /^([^\s:]+)\s*:\s*(.*)$/s.exec(argument.trim()) ?? [];
  if (!name) throw new UserError("Give --header as 'Name: value'.");
  return [name.toLowerCase(), value];
}

const validatedSource = (source: object): PullSource =>
  parseSettings(pullSourceSchema, source, 'The address or a header is not right.');

/** Settings that the arguments omit are taken from `remembered`, if that is of the same origin. */
export function sourceFromArguments(
  url: string,
  { soap, user, header = [] }: AddressOptions,
  remembered?: PullSource,
): { source: PullSource; secrets: Secrets } {
  const login = user === undefined ? undefined : splitUser(user);
  const { source: given, secrets } = separateSecrets(
    validatedSource({
      ...(soap ? { kind: 'soap', version: soap } : { kind: 'http' }),
      url,
      auth: login && { kind: 'basic', user: login.user },
      headers: header.length > 0 ? Object.fromEntries(header.map(splitHeader)) : undefined,
    }),
  );
  if (login) secrets.password = login.password;
  if (!remembered || new URL(remembered.url).origin !== new URL(given.url).origin) return { source: given, secrets };

  const { intervalSeconds, timeoutSeconds, tls, proxy, requestsPerMinute, nothingNewOn422 } = remembered;
  const ofOrigin = { intervalSeconds, timeoutSeconds, tls, proxy, requestsPerMinute, nothingNewOn422 };
  const kept = remembered.url === given.url ? remembered : { ...given, ...ofOrigin };
  const otherHeaders = Object.entries(remembered.headers ?? {}).filter(
    ([name]) => !given.headers?.[name.toLowerCase()],
  );
  const headers = given.headers ? { ...Object.fromEntries(otherHeaders), ...given.headers } : remembered.headers;
  const source = validatedSource({
    ...kept,
    ...(soap && { kind: 'soap', version: soap }),
    auth: given.auth ?? remembered.auth,
    headers,
  });
  return { source, secrets };
}
