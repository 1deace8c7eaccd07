import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { readZip } from '../files/zip.ts';
import { UserError } from '../user-error.ts';
import { TABLE_FILES, type TableFile, type TableFiles } from './exchange-format.ts';

/** The largest national tables have about 20 MB. */
export const MOST_TABLE_BYTES = 64 * 1024 * 1024;

const tableFileAt = (path: string): TableFile | undefined =>
  TABLE_FILES.find((file) => `${file}.DAT` === basename(path).toUpperCase());

/** Picks the table's files from those of a zip or folder, by their paths. */
export function tableFilesAmong(all: Iterable<[string, Buffer]>): TableFiles {
  const files: TableFiles = new Map();
  for (const [path, bytes] of all) {
    const file = tableFileAt(path);
    if (!file) continue;
    if (files.has(file)) throw new UserError(`There is more than one ${file}.DAT. Import one table at a time.`);
    files.set(file, bytes);
  }
  return files;
}

export async function tableFilesInZip(zip: string | Buffer): Promise<TableFiles> {
  return tableFilesAmong(await readZip(zip, (path) => tableFileAt(path) !== undefined, MOST_TABLE_BYTES));
}

/** The table's files in a folder, or in the folders directly inside it, where unpacking often leaves them. */
async function pathsInFolder(folder: string, descend: boolean = true): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const own = entries.filter((entry) => !entry.isDirectory() && tableFileAt(entry.name));
  if (own.length > 0 || !descend) return own.map(({ name }) => join(folder, name));
  const inner = entries.filter((entry) => entry.isDirectory());
  return (await Promise.all(inner.map(({ name }) => pathsInFolder(join(folder, name), false)))).flat();
}

export interface TableSource {
  name: string;
  /** Changes when a file does. */
  stamp: string;
  read(): Promise<TableFiles>;
}

/** A zip, a folder, or one `.DAT` file standing for its folder. */
export async function tableSourceAt(path: string): Promise<TableSource> {
  const found = await stat(path).catch(() => {
    throw new UserError(`There is no location table at ${path}. Give the path of its zip or folder.`);
  });
  if (!found.isDirectory() && /\.dat$/i.test(path)) return tableSourceAt(dirname(path));
  const paths = found.isDirectory() ? await pathsInFolder(path) : [path];
  const stats = await Promise.all(paths.map((file) => stat(file)));
  const read = async (): Promise<TableFiles> => {
    if (!found.isDirectory()) return tableFilesInZip(path);
    if (stats.reduce((bytes, { size }) => bytes + size, 0) > MOST_TABLE_BYTES) {
      throw new UserError(`The table in ${path} is larger than the limit of ${MOST_TABLE_BYTES / 2 ** 20} MiB.`);
    }
    return tableFilesAmong(
      await Promise.all(paths.map(async (file): Promise<[string, Buffer]> => [file, await readFile(file)])),
    );
  };
  return { name: basename(path), stamp: stats.map(({ size, mtimeMs }) => `${size}@${mtimeMs}`).join(), read };
}
