import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import pLimit from 'p-limit';
import { z } from 'zod';
import { wideEncodingOf } from '../bytes/encoding.ts';
import { replaceFile } from './replace-file.ts';

/** Windows editors add a byte-order mark, and PowerShell writes UTF-16. A code page is not guessed at. */
function decodeText(bytes: Buffer): string {
  const wide = wideEncodingOf(bytes);
  if (!wide && !isUtf8(bytes)) throw new Error('it is in a legacy encoding. Save it as UTF-8.');
  return new TextDecoder(wide).decode(bytes);
}

/** Reads and checks a JSON file; undefined where there is none. A damaged file is an error, never an empty result. */
export function readJsonFile<Schema extends z.ZodType>(path: string, schema: Schema): z.infer<Schema> | undefined {
  let content: unknown;
  try {
    content = JSON.parse(decodeText(readFileSync(path)));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new Error(`${path} could not be read: ${(error as Error).message}`);
  }
  const parsed = schema.safeParse(content);
  if (!parsed.success) throw new Error(`${path} is not as expected.\n${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

/** Replaces the file in one step. Only the user can read it. */
export function writeJsonFile(path: string, content: unknown): Promise<void> {
  return replaceFile(path, `${JSON.stringify(content, null, 2)}\n`, 0o600);
}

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
