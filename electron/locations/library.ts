import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { AlertCTable } from '../../shared/locations/alert-c-table.ts';
import { readExchangeFormat } from './exchange-format.ts';
import { tableSourceAt } from './source.ts';

/** The last table read from each path, with what its files looked like then. */
const cache = new Map<string, { stamp: string; table: Promise<AlertCTable> }>();

async function loadTable(path: string): Promise<AlertCTable> {
  const source = await tableSourceAt(path);
  const cached = cache.get(path);
  if (cached?.stamp === source.stamp) return cached.table;
  const table = source.read().then((files) => readExchangeFormat(files, source.name));
  cache.set(path, { stamp: source.stamp, table });
  return table;
}

/** The table at `extraPath`, then those imported. The same objects come back while no file has changed. */
export async function loadLocationTables(dataDir: string | undefined, extraPath?: string): Promise<AlertCTable[]> {
  const names = dataDir ? await readdir(join(dataDir, 'locations')).catch(() => []) : [];
  const paths = names.map((name) => join(dataDir ?? '', 'locations', name));
  return Promise.all([...(extraPath ? [extraPath] : []), ...paths].map(loadTable));
}
