import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { AlertCTable } from '../../../shared/locations/alert-c-table.ts';
import { readZip } from '../../platform/files/zip.ts';
import { UserError } from '../../platform/user-error.ts';
import { readExchangeFormat, TABLE_FILES, type TableFile, type TableFiles } from './exchange-format.ts';

/** A table has at most 65,535 locations; Finland's, with half as many, has 8 MB. */
export const MOST_TABLE_BYTES = 64 * 1024 * 1024;

const tableFileAt = (path: string): TableFile | undefined =>
  TABLE_FILES.find((file) => `${file}.DAT` === basename(path).toUpperCase());

/** Reads the table among the files of a zip or folder, given by their paths. */
export async function readTableFiles(
  all: Iterable<readonly [string, Buffer]>,
  name: string,
  signal?: AbortSignal,
): Promise<AlertCTable> {
  const files: TableFiles = new Map();
  for (const [path, bytes] of all) {
    const file = tableFileAt(path);
    if (!file) continue;
    if (files.has(file)) throw new UserError(`${name} holds more than one ${file}.DAT. Import one table at a time.`);
    files.set(file, bytes);
  }
  return readExchangeFormat(files, name, signal);
}

export async function readTableZip(zip: string | Buffer, name: string, signal?: AbortSignal): Promise<AlertCTable> {
  const files = await readZip(zip, (path) => tableFileAt(path) !== undefined, MOST_TABLE_BYTES).catch(
    (error: Error) => {
      if (!error.message.includes('End of central directory')) throw error;
      throw new UserError(
        `${name} is not a zip, or is cut off. Choose the table's zip, or the folder with its .DAT files.`,
      );
    },
  );
  return readTableFiles(files, name, signal);
}

/** The table's files in a folder, or in the folders directly inside it, where unpacking often leaves them. */
async function pathsInFolder(folder: string, descend: boolean = true): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const own = entries.filter((entry) => !entry.isDirectory() && tableFileAt(entry.name));
  if (own.length > 0 || !descend) return own.map(({ name }) => join(folder, name));
  const inner = entries.filter((entry) => entry.isDirectory());
  return (await Promise.all(inner.map(({ name }) => pathsInFolder(join(folder, name), false)))).flat();
}

interface TableSource {
  /** Changes when a file does. */
  stamp: string;
  read(signal?: AbortSignal): Promise<AlertCTable>;
}

/** A zip, a folder, or one `.DAT` file standing for its folder. */
export async function tableSourceAt(path: string): Promise<TableSource> {
  const found = await stat(path).catch(() => {
    throw new UserError(`There is no location table at ${path}. Give the path of its zip or folder.`);
  });
  if (!found.isDirectory() && /\.dat$/i.test(path)) return tableSourceAt(dirname(path));
  const paths = found.isDirectory() ? await pathsInFolder(path) : [path];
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
