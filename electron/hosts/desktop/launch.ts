import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { tryOr } from '../../../shared/base/try-or.ts';
import { defaultDataFolder } from '../../platform/files/data-folder.ts';

export interface Launch {
  dataDir: string;
  schemas?: string;
  locations?: string;
  /** Files to open. */
  paths: string[];
}

const TEXT = { type: 'string' } as const;

const absolute = (path: unknown): string | undefined => (typeof path === 'string' ? resolve(path) : undefined);

/** `unpackaged`: started as `electron FOLDER`, where the folder is the app and no file to open. */
export function readLaunch(args: string[], unpackaged: boolean): Launch {
  // Not strict, because Chromium's own switches are among the arguments.
  const { values, positionals } = parseArgs({
    args,
    strict: false,
    options: { data: TEXT, schemas: TEXT, locations: TEXT },
  });
  return {
    dataDir: absolute(values.data) ?? defaultDataFolder(),
    schemas: absolute(values.schemas),
    locations: absolute(values.locations),
    // Linux file managers pass addresses.
    paths: positionals
      .slice(unpackaged ? 1 : 0)
      .map((path) => (path.startsWith('file://') ? fileURLToPath(path) : resolve(path))),
  };
}

const pathsSchema = z.object({ paths: z.base64() });

/**
 * What a second start tells the running app. It is one Base64 string, because the running app crashes on data that holds
 * a zero byte, as a list or a text beyond Latin-1 can (electron/electron#52020).
 */
export const encodeLaunchPaths = (paths: string[]): z.infer<typeof pathsSchema> => ({
  paths: Buffer.from(JSON.stringify(paths)).toString('base64'),
});

/** Gives no paths for data in another form, as another release may send it. */
export function decodeLaunchPaths(data: unknown): string[] {
  return tryOr(
    () => z.array(z.string()).parse(JSON.parse(Buffer.from(pathsSchema.parse(data).paths, 'base64').toString())),
    [],
  );
}
