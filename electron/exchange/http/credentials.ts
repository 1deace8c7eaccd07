import { fill, placeholdersIn, requiredSecrets } from '../../../shared/contract/suppliers/placeholders.ts';
import type { PullSource } from '../../../shared/model/supplier.ts';
import { type Secrets, variableOf } from '../../config/suppliers/secrets.ts';
import { proxyLogins } from '../../platform/network/transport.ts';
import { Failure } from '../failure.ts';
import { type Redact, redactAddress, redactor } from '../redaction.ts';

/** Decides which secrets go where. Texts that it gives have placeholders, so they can be logged before `reveal`. */
export interface Credentials {
  /** The supplier's address, with its keys. */
  home: URL;
  /** The address with our keys if it is of the supplier's origin, and without any of them if it is not. */
  addressFor(url: URL): URL;
  headersFor(url: URL): Record<string, string>;
  /** A fresh WS-Security header, or nothing. */
  soapHeaderFor(url: URL): Promise<string>;
  /** Fills in the placeholders of a text that goes to `url`. */
  reveal(template: string, url: URL, escapeValue?: (value: string) => string): string;
  /** Sets the OAuth token for the requests that follow. */
  useToken(token: string): void;
  proxy: string | undefined;
  show(url: URL): string;
  redact: Redact;
}

export function missingSecret(supplierName: string, name: string, owner: string = 'supplier'): Failure {
  return new Failure({
    message: `The secret "${name}" is not set, or is in a key store that cannot be opened here.`,
    remedy: `Enter it in the ${owner}'s settings, or set the environment variable ${variableOf(supplierName, name)}. If the key store is locked, unlock it and start the app again.`,
  });
}

function foreignRefusal(url: URL): Failure {
  return new Failure({
    message: `The supplier pointed to ${url.origin}, and following would have given a secret away.`,
    remedy: "If that server belongs to the supplier, put its address in the supplier's settings.",
  });
}

function headerTemplates({ auth, headers = {} }: PullSource): Record<string, string> {
  const templates = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
  if (auth?.kind === 'basic') templates.authorization = 'Basic {{user-and-password}}';
  if (auth?.kind === 'bearer') templates.authorization = 'Bearer {{token}}';
  if (auth?.kind === 'oauth2') templates.authorization = 'Bearer {{access-token}}';
  if (auth?.kind === 'header') templates[auth.name.toLowerCase()] = '{{key}}';
  return templates;
}

function addressTemplate({ url, auth }: PullSource): string {
  const [address = ''] = url.split('#');
  if (auth?.kind !== 'query') return address;
  return `${address}${address.includes('?') ? '&' : '?'}${encodeURIComponent(auth.name)}={{key}}`;
}

/** Adds the digest to `values`, because with its nonce it is as good as the password for a while. */
async function usernameToken(user: string, digest: boolean, values: Secrets): Promise<string> {
  // The package's index would also load its HTTP client and its XML signatures.
  const { WSSecurity } = await import('soap/lib/security/WSSecurity.js');
  const options = { passwordType: digest ? 'PasswordDigest' : 'PasswordText', hasNonce: true, hasTimeStamp: false };
  const header = new WSSecurity(user, digest ? (values.password ?? '') : '{{password}}', options).toXML();
  return header.replace(/(?<=#PasswordDigest">)[^<]+/, (value) => {
    values['password-digest'] = value;
    return '{{password-digest}}';
  });
}

const pairsOf = (query: string): string[] => query.split('&').filter(Boolean);
const nameOf = (pair: string): string => pair.split('=')[0] as string;

export function createCredentials(source: PullSource, secrets: Secrets, supplierName: string): Credentials {
  const missing = requiredSecrets(source).find((name) => !Object.hasOwn(secrets, name));
  if (missing) throw missingSecret(supplierName, missing);
  const { auth } = source;
  const values = { ...secrets };
  const valueFor = (name: string): string => values[name] ?? '';
  if (auth?.kind === 'basic') {
    values['user-and-password'] = Buffer.from(`${fill(auth.user, valueFor)}:${values.password}`).toString('base64');
  }
  // A key that was pasted with its address goes back exactly as it was written.
  const inAddress = (name: string): string =>
    auth?.kind === 'query' && name === 'key'
      ? encodeURIComponent(valueFor(name))
      : valueFor(name).replace(/[&#@]/g, encodeURIComponent);
  const template = addressTemplate(source);
  const home = new URL(fill(template, inAddress));
  const keyPairs = pairsOf(template.split('?')[1] ?? '').filter((pair) => placeholdersIn(pair).length > 0);
  const keyNamed = (pair: string): string | undefined => keyPairs.find((key) => nameOf(key) === nameOf(pair));
  const proxy = source.proxy && fill(source.proxy, inAddress);
  const currentRedactor = (): Redact => redactor({ ...proxyLogins(proxy), ...values });
  let hide = currentRedactor();
  const redact: Redact = (text) => hide(text);
  const isOwn = (url: URL): boolean => url.origin === home.origin;

  return {
    home,
    redact,
    proxy,
    addressFor(given) {
      const url = new URL(given);
      const pairs = pairsOf(url.search.slice(1));
      const ours = keyPairs.map((pair) => fill(pair, inAddress));
      const wanted = isOwn(url)
        ? [...pairs, ...ours.filter((key) => !pairs.some((pair) => nameOf(pair) === nameOf(key)))]
        : pairs.filter((pair) => !ours.includes(pair) && redact(pair) === pair);
      if (wanted.length !== pairs.length) url.search = wanted.join('&');
      if (!isOwn(url) && redact(url.pathname) !== url.pathname) throw foreignRefusal(url);
      return Object.assign(url, { username: '', password: '', hash: '' });
    },
    headersFor(url) {
      const headers = Object.entries(headerTemplates(source));
      return Object.fromEntries(headers.filter(([, value]) => isOwn(url) || placeholdersIn(value).length === 0));
    },
    async soapHeaderFor(url) {
      if (auth?.kind !== 'ws-security' || !isOwn(url)) return '';
      const token = await usernameToken(auth.user, auth.digest ?? false, values);
      hide = currentRedactor();
      return token;
    },
    useToken(token) {
      if (values['access-token'] === token) return;
      values['earlier-access-token'] = valueFor('access-token');
      values['access-token'] = token;
      hide = currentRedactor();
    },
    reveal(text, url, escapeValue = String) {
      if (!isOwn(url) && placeholdersIn(text).length > 0) throw foreignRefusal(url);
      return fill(text, (name) => escapeValue(valueFor(name)));
    },
    show(url) {
      if (url.href === home.href) return template;
      const query = pairsOf(url.search.slice(1)).map((pair) => keyNamed(pair) ?? pair);
      return url.origin + redactAddress(url.pathname + (query.length > 0 ? `?${query.join('&')}` : ''), redact);
    },
  };
}
