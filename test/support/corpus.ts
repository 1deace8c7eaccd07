import { existsSync } from 'node:fs';
import { join } from 'node:path';

const folder = join(import.meta.dirname, '../../../shared');

/** Real feeds and official schemas may not be redistributed; tests that need them are skipped without them. */
export const hasCorpus = existsSync(join(folder, 'feeds/expected.tsv'));

export const corpus = (...path) => join(folder, ...path);
