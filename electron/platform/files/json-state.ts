import pLimit from 'p-limit';
import type { z } from 'zod';
import { readJsonFile, writeJsonFile } from './json-file.ts';

interface JsonState<State> {
  get(): State;
  /** Changes are queued, and each rereads the file first. One that throws changes nothing. */
  change(edit: (state: State) => State): Promise<void>;
}

/** A small JSON file that is held in memory. The schema gives a missing file its content through defaults. */
export function openJsonState<State>(path: string, schema: z.ZodType<State>, onChange: () => void): JsonState<State> {
  const read = (): State => readJsonFile(path, schema) ?? schema.parse({});
  let state = read();
  const enqueue = pLimit(1);
  return {
    get: () => state,
    change: (edit) =>
      enqueue(async () => {
        const next = edit(read());
        await writeJsonFile(path, next);
        state = next;
        onChange();
      }),
  };
}
