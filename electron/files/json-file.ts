import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';

/** Reads and checks a JSON file; undefined where there is none. A damaged file is an error, never an empty result. */
export function readJsonFile<Schema extends z.ZodType>(path: string, schema: Schema): z.infer<Schema> | undefined {
  let content: unknown;
  try {
    // The decoder drops the byte-order mark that Windows editors add.
    content = JSON.parse(new TextDecoder().decode(readFileSync(path)));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new Error(`${path} could not be read: ${(error as Error).message}`);
  }
  const parsed = schema.safeParse(content);
  if (!parsed.success) throw new Error(`${path} is not as expected.\n${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

/** Replaces a file in one step, so that a crash or a full disk leaves the old content. Only the user can read it. */
export async function writeJsonFile(path: string, content: unknown): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  try {
    await writeFile(draft, `${JSON.stringify(content, null, 2)}\n`, { mode: 0o600, flush: true });
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
