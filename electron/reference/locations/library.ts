import { createReadStream, existsSync, readdirSync } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { AlertCTable, TableInfo, TableLocation } from '../../../shared/locations/alert-c-table.ts';
import { replaceFile } from '../../platform/files/replace-file.ts';
import { UserError } from '../../platform/user-error.ts';

// An imported table is kept as lines of JSON, its description and then its locations in batches, so that neither
// reading nor writing it holds up the thread.
const FORMAT = 1;
const BATCH = 1000;

const infoOf = ({ locations: _, ...info }: AlertCTable): TableInfo => info;

function* linesOf(table: AlertCTable): Iterable<string> {
  yield `${JSON.stringify({ format: FORMAT, locations: table.locations.size, info: infoOf(table) })}\n`;
  const locations = [...table.locations.values()];
  for (let start = 0; start < locations.length; start += BATCH) {
    yield `${JSON.stringify(locations.slice(start, start + BATCH))}\n`;
  }
}

/** Undefined for a file that is damaged, gone or from another release. */
async function readTableFile(path: string): Promise<AlertCTable | undefined> {
  const input = createReadStream(path);
  const locations = new Map<number, TableLocation>();
  let head: { format: number; locations: number; info: TableInfo } | undefined;
  try {
    for await (const line of createInterface({ input })) {
      if (head) for (const location of JSON.parse(line) as TableLocation[]) locations.set(location.code, location);
      else head = JSON.parse(line);
    }
    return head?.format === FORMAT && head.locations === locations.size ? { ...head.info, locations } : undefined;
  } catch {
    return undefined;
  } finally {
    input.destroy();
  }
}

/** An imported table. `info` is null where its file is damaged. */
export interface ImportedTable {
  id: string;
  info: TableInfo | null;
}

const SUFFIX = '.jsonl';

/** The last table read from each path, with what its files looked like then. */
const cache = new Map<string, { stamp: string; table: AlertCTable | undefined }>();

const folderIn = (dataDir: string): string => join(dataDir, 'locations');
const pathIn = (dataDir: string, id: string): string => join(folderIn(dataDir), id + SUFFIX);

async function cached(
  path: string,
  stamp: string,
  read: () => Promise<AlertCTable | undefined>,
): Promise<AlertCTable | undefined> {
  const known = cache.get(path);
  const entry = known?.stamp === stamp ? known : { stamp, table: await read() };
  cache.set(path, entry);
  return entry.table;
}

function idsIn(dataDir: string): string[] {
  const names = existsSync(folderIn(dataDir)) ? readdirSync(folderIn(dataDir)) : [];
  return names.flatMap((name) => (name.endsWith(SUFFIX) ? name.slice(0, -SUFFIX.length) : [])).sort();
}

async function imported(dataDir: string, id: string): Promise<AlertCTable | undefined> {
  const path = pathIn(dataDir, id);
  const file = await stat(path).catch(() => undefined);
  return cached(path, `${file?.size}@${file?.mtimeMs}`, () => readTableFile(path));
}

async function given(path: string): Promise<AlertCTable | undefined> {
  // Most runs have no such table, and need not load the zip reader.
  const { tableSourceAt } = await import('./source.ts');
  const source = await tableSourceAt(path);
  return cached(path, source.stamp, source.read);
}

/**
 * The table at `extraPath`, then those imported. The same objects come back while no file has changed. A damaged
 * import is left out, since it must not hold up deliveries; the list of tables shows it.
 */
export async function loadLocationTables(dataDir: string | undefined, extraPath?: string): Promise<AlertCTable[]> {
  const ids = dataDir ? idsIn(dataDir) : [];
  const tables = await Promise.all([
    extraPath ? given(extraPath) : undefined,
    ...ids.map((id) => imported(dataDir ?? '', id)),
  ]);
  return tables.filter((table) => table !== undefined);
}

export async function listLocationTables(dataDir: string): Promise<ImportedTable[]> {
  const held = async (id: string): Promise<ImportedTable> => {
    const table = await imported(dataDir, id);
    return { id, info: table ? infoOf(table) : null };
  };
  return Promise.all(idsIn(dataDir).map(held));
}

/** Replaces a table of the same country, number and version. */
export async function addLocationTable(dataDir: string, table: AlertCTable): Promise<TableInfo> {
  await replaceFile(pathIn(dataDir, table.id), linesOf(table));
  return infoOf(table);
}

export async function removeLocationTable(dataDir: string, id: string): Promise<void> {
  if (!idsIn(dataDir).includes(id)) throw new UserError(`There is no location table "${id}".`, 404);
  await rm(pathIn(dataDir, id));
  cache.delete(pathIn(dataDir, id));
}
