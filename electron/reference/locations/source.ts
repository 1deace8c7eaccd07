import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { type AlertCTable, isVildFile } from '../../../shared/locations/alert-c-table.ts';
import { readZip } from '../../platform/files/zip.ts';
import { UserError } from '../../platform/user-error.ts';
import {
  MOST_TABLE_BYTES,
  readExchangeFormat,
  TABLE_FILES,
  type TableFile,
  type TableFiles,
} from './exchange-format.ts';

const tableFileAt = (path: string): TableFile | undefined =>
  TABLE_FILES.find((file) => `${file}.DAT` === basename(path).toUpperCase());

const isPointsFile = (path: string): boolean => tableFileAt(path) === 'POINTS';

/** Reads the table among the files of a zip or folder, given by their paths. */
export async function readTableFiles(
  all: Iterable<readonly [string, Buffer]>,
  name: string,
  signal?: AbortSignal,
): Promise<AlertCTable> {
  const files: TableFiles = new Map();
  const ofVild = new Map<string, Buffer>();
  for (const [path, bytes] of all) {
    if (isVildFile(path)) ofVild.set(path, bytes);
    const file = tableFileAt(path);
    if (!file) continue;
    if (files.has(file)) throw new UserError(`${name} holds more than one ${file}.DAT. Import one table at a time.`);
    files.set(file, bytes);
  }
  if (!files.has('POINTS') && ofVild.size > 0) return (await import('./vild.ts')).readVild(ofVild, name);
  return readExchangeFormat(files, name, signal);
}

export async function readTableZip(zip: string | Buffer, name: string, signal?: AbortSignal): Promise<AlertCTable> {
  const files = await readZip(zip, (path) => tableFileAt(path) !== undefined, MOST_TABLE_BYTES).catch(
    (error: Error) => {
      if (!error.message.includes('End of central directory')) throw error;
      throw new UserError(`${name} is not a zip, or is cut off. Choose the table's zip, or the folder with its files.`);
    },
  );
  const others = files.keys().some(isPointsFile) ? [] : await readZip(zip, isVildFile, MOST_TABLE_BYTES);
  return readTableFiles([...files, ...others], name, signal);
}

/** The table's files in a folder, or in the folders directly inside it, where unpacking often leaves them. */
async function pathsInFolder(folder: string, descend: boolean = true): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const own = entries.filter((entry) => !entry.isDirectory() && tableFileAt(entry.name));
  if (own.length > 0 || !descend) return own.map(({ name }) => join(folder, name));
  const inner = entries.filter((entry) => entry.isDirectory());
  return (await Promise.all(inner.map(({ name }) => pathsInFolder(join(folder, name), false)))).flat();
}

/** A VILD keeps its shapefiles in a folder beside the table. */
async function vildPathsIn(folder: string, depth: number = 2): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const paths = entries.map((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return depth > 0 ? vildPathsIn(path, depth - 1) : [];
    return isVildFile(path) ? [path] : [];
  });
  return (await Promise.all(paths)).flat();
}

interface TableSource {
  /** Changes when a file does. */
  stamp: string;
  read(signal?: AbortSignal): Promise<AlertCTable>;
}

/** A zip, a folder, or one of a table's files standing for its folder. */
export async function tableSourceAt(path: string): Promise<TableSource> {
  const found = await stat(path).catch(() => {
    throw new UserError(`There is no location table at ${path}. Give the path of its zip or folder.`);
  });
  if (!found.isDirectory() && (/\.dat$/i.test(path) || isVildFile(path))) return tableSourceAt(dirname(path));
  const paths = found.isDirectory() ? await pathsInFolder(path) : [path];
  if (found.isDirectory() && !paths.some(isPointsFile)) paths.push(...(await vildPathsIn(path)));
  const stats = await Promise.all(paths.map((file) => stat(file)));
  return {
    stamp: stats.map(({ size, mtimeMs }) => `${size}@${mtimeMs}`).join(),
    async read(signal) {
      if (!found.isDirectory()) return readTableZip(path, basename(path), signal);
      if (stats.reduce((bytes, { size }) => bytes + size, 0) > MOST_TABLE_BYTES) {
        throw new UserError(`The table in ${path} is larger than the limit of ${MOST_TABLE_BYTES / 2 ** 20} MiB.`);
      }
      const files = await Promise.all(paths.map(async (file) => [file, await readFile(file)] as const));
      return readTableFiles(files, basename(path), signal);
    },
  };
}
