import { readFileSync } from 'node:fs';
import { type FurtherAddress, type PullSource, pullSourceSchema } from '../../../shared/model/supplier.ts';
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
  /** The token address of OAuth 2. With `user` it is the password grant. */
  oauth?: string;
  /** `id:secret`, or the id alone. */
  client?: string;
  scope?: string;
  /** The text, or `@file`. */
  body?: string;
  contentType?: string;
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

function readBody(argument: string | undefined): string | undefined {
  if (!argument?.startsWith('@')) return argument;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(argument.slice(1)));
  } catch (error) {
    throw new UserError(`The file for --body cannot be read as UTF-8 text. ${(error as Error).message}`);
  }
}

function loginOf({ user, oauth, client, scope }: AddressOptions): { auth?: object; secrets: Secrets } {
  const login = user === undefined ? undefined : splitUser(user);
  const secrets: Secrets = login ? { password: login.password } : {};
  if (!oauth && (client || scope)) throw new UserError('--client and --scope need --oauth with the token address.');
  if (!oauth) return { auth: login && { kind: 'basic', user: login.user }, secrets };
  const [, clientId, secret] = /^([^:]+)(?::(.*))?$/s.exec(client ?? '') ?? [];
  if (!clientId && !login) throw new UserError('--oauth needs --client id:secret, --user name:password, or both.');
  if (secret !== undefined) secrets['client-secret'] = secret;
  return { auth: { kind: 'oauth2', tokenUrl: oauth, clientId, user: login?.user, scope }, secrets };
}

const validatedSource = (source: object): PullSource =>
  parseSettings(pullSourceSchema, source, 'The address or a header is not right.');

/** Only the settings that the arguments state. */
export function requestFromArguments(options: AddressOptions): { request: object; secrets: Secrets } {
  const { soap, header = [], contentType } = options;
  if (soap && contentType) throw new UserError('--content-type does not go with --soap, which has its own.');
  const { auth, secrets } = loginOf(options);
  const headers = header.length > 0 ? Object.fromEntries(header.map(splitHeader)) : undefined;
  const fields = Object.entries({ auth, headers, body: readBody(options.body), contentType });
  return { request: Object.fromEntries(fields.filter(([, value]) => value !== undefined)), secrets };
}

/**
 * Settings that the arguments omit are taken from `remembered`, if that is of the same origin. A pasted key takes no
 * name that one of the further `addresses` uses.
 */
export function sourceFromArguments(
  url: string,
  options: AddressOptions,
  remembered?: PullSource,
  addresses?: FurtherAddress[],
): { source: PullSource; secrets: Secrets } {
  const { soap } = options;
  const { request, secrets: typed } = requestFromArguments(options);
  const stated = validatedSource({ ...(soap ? { kind: 'soap', version: soap } : { kind: 'http' }), url, ...request });
  const { settings, secrets: pasted } = separateSecrets({ source: stated, addresses });
  const [given, secrets] = [settings.source, { ...pasted, ...typed }];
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
    ...request,
    auth: given.auth ?? remembered.auth,
    headers,
  });
  return { source, secrets };
}
