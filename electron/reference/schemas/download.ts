import { posix } from 'node:path';
import { UserError } from '../../platform/user-error.ts';
import { type Bundle, bundleOf, isDispensable } from './assemble.ts';
import type { CatalogueEntry } from './catalogue.ts';
import { MAX_XSD_BYTES, MAX_XSD_FILES, readXsd, sha256, tooLarge, type Xsd } from './xsd.ts';

const TIMEOUT_MS = 30_000;

/** The bytes at an address, and where they came from after redirects. */
export type Download = (address: string) => Promise<{ bytes: Buffer; address: string }>;

export function downloadThrough(proxy: () => string | undefined): Download {
  return async (address) => {
    // Loaded only now, because they would slow the start of every command.
    const [{ fetch }, { openTransport }] = await Promise.all([
      import('undici'),
      import('../../platform/network/transport.ts'),
    ]);
    const { dispatcher, close } = openTransport({ defaultProxy: proxy(), timeoutSeconds: TIMEOUT_MS / 1000 });
    try {
      const response = await fetch(address, { dispatcher, signal: AbortSignal.timeout(TIMEOUT_MS) });
      if (!response.ok) throw new Error(`it answered ${response.status} ${response.statusText}`);
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of response.body ?? []) {
        size += chunk.length;
        if (size > MAX_XSD_BYTES) throw new Error(`it is larger than ${MAX_XSD_BYTES / 2 ** 20} MiB`);
        chunks.push(chunk);
      }
      return { bytes: Buffer.concat(chunks), address: response.url };
    } catch (error) {
      const { message } = ((error as Error).cause ?? error) as Error;
      throw new UserError(`${address} could not be fetched: ${message || 'no connection'}.`);
    } finally {
      await close();
    }
  };
}

async function asXsd(path: string, bytes: Buffer, address: string): Promise<Xsd> {
  const xsd = await readXsd(path, bytes);
  if (!xsd) throw new UserError(`${address} is not an XML schema. Ask the supplier for its profile, and import that.`);
  return xsd;
}

export async function downloadEntry(entry: CatalogueEntry, download: Download): Promise<Bundle> {
  const fetchFile = async ([file, checksum]: [string, string]): Promise<Xsd> => {
    const { bytes } = await download(entry.folder + file);
    if (sha256(bytes) === checksum) return asXsd(file, bytes, entry.folder + file);
    throw new UserError(`${entry.folder}${file} does not have the expected checksum; a proxy may have replaced it.`);
  };
  // The first file goes alone, so that a machine without a network makes one attempt and not dozens.
  const files = Object.entries(entry.checksums);
  const xsds: Xsd[] = [];
  for (const batch of [files.slice(0, 1), files.slice(1)]) xsds.push(...(await Promise.all(batch.map(fetchFile))));
  return bundleOf(entry.name, xsds, xsds);
}

/** Fetches an XSD and what it imports from the same server. The user has agreed to that server, and to no other. */
export async function downloadProfile(name: string, address: string, download: Download): Promise<Bundle> {
  const start = URL.parse(address);
  if (!start || !/^https?:$/.test(start.protocol)) throw new UserError(`"${address}" is not a web address.`);
  const wanted = new Map([[start.href, start]]);
  const xsds: Xsd[] = [];
  let size = 0;
  for (const url of wanted.values()) {
    if (wanted.size > MAX_XSD_FILES) throw new UserError(`${address} imports more than ${MAX_XSD_FILES} files.`);
    const fetched = await download(url.href);
    size += fetched.bytes.length;
    if (size > MAX_XSD_BYTES) throw tooLarge(address);
    const path = posix.relative(posix.dirname(start.pathname), url.pathname).replaceAll('%20', ' ');
    const xsd = await asXsd(path, fetched.bytes, url.href);
    xsds.push(xsd);
    for (const reference of xsd.references.filter((each) => !isDispensable(each))) {
      const next = URL.parse(reference.location, fetched.address);
      const allowed = [start.origin, new URL(fetched.address).origin];
      if (next && allowed.includes(next.origin) && !wanted.has(next.href)) wanted.set(next.href, next);
    }
  }
  const distinct = [...new Map(xsds.map((xsd) => [xsd.path, xsd])).values()];
  return bundleOf(name, distinct, distinct);
}
