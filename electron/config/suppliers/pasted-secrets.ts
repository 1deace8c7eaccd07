import { unescape as decodeLeniently } from 'node:querystring';
import type { Connection } from '../../../shared/contract/suppliers/addresses.ts';
import { placeholder, placeholdersIn, secretNames } from '../../../shared/contract/suppliers/placeholders.ts';
import type { PullSource } from '../../../shared/model/supplier.ts';
import { UserError } from '../../platform/user-error.ts';
import type { Secrets } from './secrets.ts';

const SECRET_NAME =
  /key|token|secret|passw|pwd|auth|credential|signature|session|cookie|jwt|^(?:pass|pw|sig|code|app_?id)$/i;
const RANDOM_VALUE = /^(?=.*\d)(?=.*[a-z])[\w+/=%-]{20,}$/i;
/** Any other header may carry a key, whatever it is called. */
const HARMLESS_HEADER =
  /^(?:accept|content-|cache-)|^(?:user-agent|from|referer|origin|host|soapaction)$|-(?:user|format|mediatype|version)$/i;
const USER_INFO = /^(https?:\/\/)([^/?#:]*)(?::([^/?#]*))?@/i;

export const TWO_PASSWORDS =
  "A supplier's addresses share one password. Add the one with another as a supplier of its own.";

/** Moves a value to the secrets, and returns its placeholder. */
type ExtractSecret = (name: string, value: string) => string;

export const isSecretName = (name: string): boolean => SECRET_NAME.test(name);

/** Replaces each value in an address's query that looks like a key. */
export function replaceQueryKeys(url: string, extract: ExtractSecret): string {
  return url.replace(/(?<=[?&])([^=&#?]+)=([^&#]+)/g, (pair, name, value) => {
    const isKey = placeholdersIn(value).length === 0 && (isSecretName(name) || RANDOM_VALUE.test(value));
    return isKey ? `${name}=${extract(name, value)}` : pair;
  });
}

function withoutHeaderKey(name: string, value: string, extract: ExtractSecret): string {
  if (!value || HARMLESS_HEADER.test(name) || placeholdersIn(value).length > 0) return value;
  const scheme = /^(?:Basic|Bearer|Token|ApiKey) +/i.exec(value)?.[0] ?? '';
  return scheme + extract(name, value.slice(scheme.length));
}

function withoutProxyPassword(proxy: string, extract: ExtractSecret): string {
  return proxy.replace(USER_INFO, (whole, scheme, user, password) =>
    password && placeholdersIn(password).length === 0
      ? `${scheme}${user}:${extract('proxy-password', password)}@`
      : whole,
  );
}

type Request = Pick<PullSource, 'url' | 'auth' | 'proxy' | 'headers'>;

/** `named` are the secrets that the supplier's settings name already. */
function separatePull<Given extends Request>(given: Given, secrets: Secrets, named: string[]): Given {
  const source = { ...given };
  const [, , user, password] = USER_INFO.exec(source.url) ?? [];
  const extract: ExtractSecret = (label, value) => {
    const taken = [...named, ...Object.keys(secrets)];
    const stem = label.toLowerCase().replace(/[^\w-]+/g, '-');
    if (Object.hasOwn(secrets, stem) && secrets[stem] === value) return placeholder(stem);
    let name = stem;
    for (let count = 2; taken.includes(name); count++) name = `${stem}-${count}`;
    secrets[name] = value;
    return placeholder(name);
  };
  if (user !== undefined && !source.auth) {
    const value = decodeLeniently(password ?? '');
    if ((secrets.password ?? value) !== value) throw new UserError(TWO_PASSWORDS);
    secrets.password = value;
    // A name without a password is a token.
    source.auth = { kind: 'basic', user: password ? decodeLeniently(user) : extract('user', decodeLeniently(user)) };
  }
  source.url = replaceQueryKeys(source.url.replace(USER_INFO, '$1'), extract);
  if (source.auth?.kind === 'oauth2')
    source.auth = {
      ...source.auth,
      tokenUrl: replaceQueryKeys(source.auth.tokenUrl.replace(USER_INFO, '$1'), extract),
    };
  source.proxy &&= withoutProxyPassword(source.proxy, extract);
  source.headers &&= Object.fromEntries(
    Object.entries(source.headers).map(([name, value]) => [name, withoutHeaderKey(name, value, extract)]),
  );
  return source;
}

/** Moves the passwords and keys that were pasted into an address or a header out of the settings. */
export function separateSecrets<Given extends Connection>(given: Given): { settings: Given; secrets: Secrets } {
  const secrets: Secrets = {};
  const named = secretNames(given);
  const separate = <Pulled extends Request>(pulled: Pulled): Pulled => separatePull(pulled, secrets, named);
  let { source } = given;
  if (source.kind === 'http' || source.kind === 'soap') source = separate(source);
  else if (source.kind === 'push' && source.snapshot) source = { ...source, snapshot: separate(source.snapshot) };
  const addresses = given.addresses?.map(separate);
  return { settings: { ...given, source, ...(addresses && { addresses }) }, secrets };
}
