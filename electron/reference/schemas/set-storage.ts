import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { writeJsonFile } from '../../platform/files/json-file.ts';
import { KEPT_ORIGINS, type LoadedSet, loadedSetOf } from './loaded-set.ts';
import { describeXsd, sha256 } from './xsd.ts';

const keptSetSchema = z.object({
  name: z.string(),
  origin: z.enum(KEPT_ORIGINS),
  general: z.boolean(),
  files: z.record(z.string(), z.string()),
});

/** The sets on disk, one file each, so that the app and the command line each see a set whole or not at all. */
export interface SetStorage {
  /** Reads again only the files that changed. */
  read(): Promise<LoadedSet[]>;
  put(loaded: LoadedSet): Promise<void>;
  remove(name: string): Promise<void>;
}

/** A damaged file counts as absent: an official set is downloaded again, and a tied supplier says what it lacks. */
async function readKeptSet(path: string): Promise<LoadedSet[]> {
  try {
    const { name, origin, general, files } = keptSetSchema.parse(JSON.parse(await readFile(path, 'utf8')));
    const xsds = Object.entries(files).flatMap(([file, text]) => describeXsd(file, text) ?? []);
    return [loadedSetOf({ name, xsds }, origin, general)];
  } catch {
    return [];
  }
}

export function openSetStorage(folder: string): SetStorage {
  const known = new Map<string, { stamp: string; sets: LoadedSet[] }>();
  const pathOf = (name: string): string => join(folder, `${sha256(name).slice(0, 16)}.json`);

  async function setsIn(path: string): Promise<LoadedSet[]> {
    const found = await stat(path).catch(() => undefined);
    const stamp = `${found?.ino} ${found?.mtimeMs} ${found?.size}`;
    if (known.get(path)?.stamp !== stamp) known.set(path, { stamp, sets: await readKeptSet(path) });
    return known.get(path)?.sets ?? [];
  }

  return {
    async read() {
      const files = (await readdir(folder).catch(() => [])).filter((file) => file.endsWith('.json'));
      return (await Promise.all(files.map((file) => setsIn(join(folder, file))))).flat();
    },
    put: ({ info: { name, origin, general }, set: { files } }) =>
      writeJsonFile(pathOf(name), { name, origin, general, files }),
    async remove(name) {
      known.delete(pathOf(name));
      await rm(pathOf(name), { force: true });
    },
  };
}
