import { setImmediate as nextTurn } from 'node:timers/promises';
import { Hono } from 'hono';
import { z } from 'zod';
import type { DatexVersion } from '../../shared/model/message.ts';
import { buildDictionary, type LibraryDictionary } from '../../shared/schema/dictionary/dictionary.ts';
import { readSchemaModel, type SchemaModel } from '../../shared/schema/model.ts';
import { highestVersionFirst } from '../reference/schemas/catalogue.ts';
import type { SchemaLibrary } from '../reference/schemas/library.ts';
import { input } from './input.ts';

const DEFINED_SHARE = 1 / 4;

async function readDictionary(schemas: SchemaLibrary, version: DatexVersion): Promise<LibraryDictionary> {
  // The schema sets that apply to every supplier come first, so that a profile adds to the standard and does not narrow it.
  const sets = (await schemas.list())
    .filter(({ datexVersion }) => datexVersion === version)
    .sort((a, b) => Number(b.general) - Number(a.general) || highestVersionFirst(a, b));
  const models: SchemaModel[] = [];
  for (const { name } of sets) {
    for (const xsd of Object.values((await schemas.get(name))?.files ?? {})) {
      models.push(readSchemaModel([xsd]));
      await nextTurn();
    }
  }
  const dictionary = buildDictionary(models);
  // A small profile defines its own few terms, and must not hide that the rest lack theirs.
  const share = dictionary.terms.filter(({ definition }) => definition).length / dictionary.terms.length;
  const defined = sets.some(({ origin }) => origin === 'definitions') || share > DEFINED_SHARE;
  const downloads = defined ? [] : (await schemas.downloadable()).filter((set) => set.version.startsWith(version));
  const download = downloads.find(({ origin }) => origin === 'definitions') ?? downloads[0];
  return { ...dictionary, sets: sets.map(({ name }) => name), defined, download: download?.name };
}

export function dictionaryRoutes({ schemas }: { schemas: SchemaLibrary }) {
  return new Hono().get('/:version', input('param', z.object({ version: z.enum(['1', '2', '3']) })), async (c) =>
    c.json(await readDictionary(schemas, c.req.valid('param').version)),
  );
}
