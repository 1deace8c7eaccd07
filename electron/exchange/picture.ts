import { type LookupAddress, lookup as lookUpProxy } from 'node:dns';
import { lookup } from 'node:dns/promises';
import type { LookupFunction } from 'node:net';
import { fetch, type Response } from 'undici';
import { imageFormatOf } from '../../shared/publications/signs/image.ts';
import { type AddressScope, scopeOf } from '../platform/network/address-scope.ts';
import { openTransport } from '../platform/network/transport.ts';
import { PRODUCT_VERSION } from '../platform/product.ts';
import { UserError } from '../platform/user-error.ts';

export interface PictureRequest {
  /** As the supplier's message has it. */
  link: string;
  /** The supplier's own addresses, which the user entered. */
  homes: string[];
  proxy?: string;
  signal: AbortSignal;
}

export interface Picture {
  type: string;
  bytes: Buffer<ArrayBuffer>;
}

const TIMEOUT_SECONDS = 15;
const MOST_MEBIBYTES = 8;
const MOST_REDIRECTS = 3;

const failure = (message: string): UserError => new UserError(message, 409);
const addressesOf = ({ hostname }: URL): Promise<LookupAddress[]> =>
  lookup(hostname.replace(/^\[|]$/g, ''), { all: true }).catch(() => []);

/** A link may lead to this computer or a private network only if its supplier is there too. */
async function allowedScopes(homes: string[]): Promise<Set<AddressScope>> {
  const found = await Promise.all(homes.flatMap((home) => URL.parse(home) ?? []).map(addressesOf));
  const own = found.flat().map(({ address }) => scopeOf(address));
  return new Set<AddressScope>(['public', ...own.filter((scope) => scope !== 'special')]);
}

/** No SVG: it could carry script onto our own origin. */
function typeOf(bytes: Buffer): string | undefined {
  if (/^RIFF.{4}WEBP/s.test(bytes.toString('latin1', 0, 12))) return 'image/webp';
  const format = imageFormatOf(bytes.toString('base64', 0, 12));
  return format && format !== 'tiff' ? `image/${format}` : undefined;
}

async function pictureIn(response: Response, { host }: URL): Promise<Picture> {
  if (!response.ok) throw failure(`${host} answered ${response.status} to the request for the picture.`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MOST_MEBIBYTES * 2 ** 20) throw failure(`${host} sent more than ${MOST_MEBIBYTES} MiB as the picture.`);
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const type = typeOf(bytes);
  if (!type)
    throw failure(`${host} sent no JPEG, PNG, GIF, BMP or WebP picture. The link may lead to a page or a video.`);
  return { type, bytes };
}

/** One request, without credentials. Gives the picture, or where it was redirected to. */
async function fetchOnce(url: URL, request: PictureRequest): Promise<Picture | string> {
  const addresses = await addressesOf(url);
  const scopes = addresses.map(({ address }) => scopeOf(address)).filter((scope) => scope !== 'public');
  const allowed = scopes.length ? await allowedScopes(request.homes) : undefined;
  if (scopes.some((scope) => !allowed?.has(scope)))
    throw failure(`${url.host} is on this computer or a private network, and its supplier is not. It was not asked.`);
  // The connection goes to the addresses that were checked, whatever a second look-up would say.
  const checked: LookupFunction = (name, options, done) => {
    const [first] = addresses;
    if (name !== url.hostname) lookUpProxy(name, options, done);
    else if (!first) done(new Error('its name is not known'), []);
    else if (options.all) done(null, addresses);
    else done(null, first.address, first.family);
  };
  const transport = openTransport({ defaultProxy: request.proxy, timeoutSeconds: TIMEOUT_SECONDS, lookup: checked });
  try {
    const response = await fetch(url, {
      headers: { 'user-agent': `datex-viewer/${PRODUCT_VERSION}`, accept: 'image/*' },
      redirect: 'manual',
      dispatcher: transport.dispatcher,
      signal: AbortSignal.any([request.signal, AbortSignal.timeout(TIMEOUT_SECONDS * 1000)]),
    });
    const next = response.status >= 300 && response.status < 400 && response.headers.get('location');
    return next || (await pictureIn(response, url));
  } catch (error) {
    if (error instanceof UserError) throw error;
    const { message } = ((error as Error).cause ?? error) as Error;
    throw failure(`${transport.peerOf(url, (error as Error).cause ?? error)} did not give the picture: ${message}`);
  } finally {
    await transport.close();
  }
}

/** Fetches the picture that a supplier's link leads to. */
export async function fetchPicture(request: PictureRequest): Promise<Picture> {
  let url = URL.parse(request.link);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
      throw failure('The link is no plain http or https address, so no picture was fetched.');
    const answer = await fetchOnce(url, request);
    if (typeof answer !== 'string') return answer;
    url = URL.parse(answer, url.href);
  }
  throw failure(`The link redirects more than ${MOST_REDIRECTS} times.`);
}
