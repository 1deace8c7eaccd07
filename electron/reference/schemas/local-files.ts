import { createReadStream } from 'node:fs';
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, posix, resolve, sep } from 'node:path';
import { text } from 'node:stream/consumers';
import pLimit from 'p-limit';
import { readZip } from '../../platform/files/zip.ts';
import { UserError } from '../../platform/user-error.ts';
import { assemble, type Bundle, bundleOf, stemOf } from './assemble.ts';
import { isJsonPath } from './json-sets.ts';
import { isXsdPath, MAX_XSD_BYTES, MAX_XSD_FILES, readXsd, tooLarge, type Xsd } from './xsd.ts';

const READ_TOGETHER = 16;
const MAX_DEPTH = 5;
const SNIFFED_BYTES = 4096;

const isZip = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 2) === 'PK';

const notASchema = (name: string): UserError =>
  new UserError(
    `${name} is not an XML schema or a JSON Schema. Give an .xsd or .json file, or a folder or zip of them.`,
  );

async function readLimited(path: string): Promise<Buffer> {
  const found = await stat(path);
  if (!found.isFile()) throw notASchema(path);
  if (found.size <= MAX_XSD_BYTES) return readFile(path);
  throw tooLarge(path);
}

/** Messages in JSON may lie beside the schemas, in any number and size. */
async function isOtherJson(path: string): Promise<boolean> {
  if (!isJsonPath(path)) return false;
  const start = await text(createReadStream(path, { end: SNIFFED_BYTES })).catch(() => '');
  return !/"(\$schema|\$defs|definitions)"/.test(start);
}

async function* xsdPathsIn(root: string, folder: string, depth: number): AsyncGenerator<string> {
  for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    const path = posix.join(folder, entry.name);
    const kind = entry.isSymbolicLink() ? await stat(join(root, path)).catch(() => entry) : entry;
    if (kind.isDirectory() && depth > 0) yield* xsdPathsIn(root, path, depth - 1);
    else if (kind.isFile() && isXsdPath(path) && !(await isOtherJson(join(root, path)))) yield path;
  }
}

async function xsdsInFolder(root: string, depth: number = MAX_DEPTH): Promise<Xsd[]> {
  const paths = (await Array.fromAsync(xsdPathsIn(root, '.', depth))).sort();
  if (paths.length > MAX_XSD_FILES) {
    throw new UserError(`${root} holds more than ${MAX_XSD_FILES} XSD files. Give the folder of the schema itself.`);
  }
  const xsds = await pLimit(READ_TOGETHER).map(paths, async (path) =>
    readXsd(path, await readLimited(join(root, path))),
  );
  return xsds.filter((xsd) => xsd !== undefined);
}

/** A path of an import may lead out of its folder by `..` or through a link. */
async function isInside(root: string, path: string): Promise<boolean> {
  const [folder, file] = await Promise.all([root, join(root, path)].map((each) => realpath(each).catch(() => '')));
  return !path.startsWith('..') && Boolean(folder && file?.startsWith(join(folder, sep)));
}

/** Reads only what the file leads to, because it may lie in a large folder of other things. */
async function xsdsAround(file: string, start: Xsd): Promise<Xsd[]> {
  const root = dirname(file);
  const pool = new Map<string, Xsd>([[start.path, start]]);
  const beside = start.references.length ? await Array.fromAsync(xsdPathsIn(root, '.', 0)) : [];
  for (const xsd of pool.values()) {
    const named = xsd.references.map(({ location }) => posix.join(posix.dirname(xsd.path), location));
    const siblings = beside.splice(0);
    for (const path of [...siblings, ...named]) {
      if (pool.has(path) || !(siblings.includes(path) || (await isInside(root, path)))) continue;
      const found = await readLimited(join(root, path)).then(
        (bytes) => readXsd(path, bytes),
        () => undefined,
      );
      if (found) pool.set(path, found);
    }
  }
  return [...pool.values()];
}

/** The bundles among files that came without a place on disk: XSDs, and zips of them. */
export async function bundlesIn(name: string, files: Map<string, Buffer>): Promise<Bundle[]> {
  const xsds: Xsd[] = [];
  let count = 0;
  let size = 0;
  for (const [fileName, content] of files) {
    const zipped = isZip(content);
    const unpacked = zipped ? await readZip(content, isXsdPath, MAX_XSD_BYTES) : new Map([[fileName, content]]);
    for (const [path, bytes] of unpacked) {
      size += bytes.length;
      if (size > MAX_XSD_BYTES) throw tooLarge(name);
      if (++count > MAX_XSD_FILES) throw new UserError(`${name} holds more than ${MAX_XSD_FILES} XSD files.`);
      const xsd = await readXsd(path, bytes);
      if (xsd) xsds.push(xsd);
      else if (!zipped && !(isJsonPath(path) && files.size > 1)) throw notASchema(path);
    }
  }
  return assemble(name, xsds);
}

/** The bundles at a path: one XSD with what it imports from its own folder, a zip, a set, or a folder of sets. */
export async function bundlesAt(path: string): Promise<Bundle[]> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new UserError(`There is no file or folder ${path}.`);
  if (found.isDirectory()) return assemble(basename(resolve(path)), await xsdsInFolder(path));
  const bytes = await readLimited(path);
  if (isZip(bytes)) return bundlesIn(stemOf(path), new Map([[path, bytes]]));
  const start = await readXsd(basename(path), bytes);
  if (!start) throw notASchema(path);
  if (isJsonPath(path)) return assemble(basename(dirname(resolve(path))), await xsdsInFolder(dirname(path), 0));
  return [bundleOf(stemOf(path), [start], await xsdsAround(path, start))];
}

/** Reads no more of a folder than its first schema. */
export async function holdsSchemas(path: string): Promise<boolean> {
  if (!(await stat(path)).isDirectory()) return (await bundlesAt(path)).length > 0;
  for await (const file of xsdPathsIn(path, '.', MAX_DEPTH)) {
    if (await readXsd(file, await readLimited(join(path, file)))) return true;
  }
  return false;
}
