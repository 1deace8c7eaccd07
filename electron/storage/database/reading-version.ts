import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The build puts the hash here, since a bundle has no source beside it. */
declare const BUILT_READING_VERSION: string | undefined;

/** Kept results are made by the files in this folder, and by whatever they import. */
const CHECKING = 'electron/checking';
const VALUE_IMPORT = /(?:^(?:import|export) (?!type )(?:[\w\s{},*$]+ from )?|\bimport\()'([^']+)'/gm;

/** A hash of the code that shapes a kept result, and of the versions of the libraries that it uses. */
export function hashReadingCode(project: string): string {
  const hash = createHash('sha256');
  const names = readdirSync(join(project, CHECKING), { recursive: true, encoding: 'utf8' });
  const files = new Set(
    names
      .filter((name) => name.endsWith('.ts'))
      .sort()
      .map((name) => join(project, CHECKING, name)),
  );
  const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    hash.update(text);
    for (const [, path = ''] of text.matchAll(VALUE_IMPORT)) {
      if (path.startsWith('.')) files.add(join(dirname(file), path));
      else
        hash.update(packages[`node_modules/${path.split('/', path.startsWith('@') ? 2 : 1).join('/')}`]?.version ?? '');
    }
  }
  return hash.digest('hex').slice(0, 16);
}

/** When it changes, kept results are not reused, and the next start reads the stored records again. */
export const READING_VERSION: string =
  typeof BUILT_READING_VERSION === 'string'
    ? BUILT_READING_VERSION
    : hashReadingCode(join(import.meta.dirname, '../../..'));
