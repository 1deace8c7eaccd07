import { createReadStream } from 'node:fs';
import { access, constants, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { byName } from '../../../shared/base/text-order.ts';
import { UserError } from '../user-error.ts';

export interface MessageFile {
  path: string;
  size: number;
}

const REASONS: Record<string, string> = { ENOENT: 'there is no such file or folder', EACCES: 'you may not read it' };

async function filesIn(folder: string): Promise<MessageFile[]> {
  const entries = (await readdir(folder, { withFileTypes: true })).filter(({ name }) => !name.startsWith('.'));
  const files: MessageFile[] = [];
  for (const entry of entries.sort((a, b) => byName(a.name, b.name))) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) files.push(...(await filesIn(path)));
    else if (/\.(xml|gz)$/i.test(entry.name)) files.push({ path, size: (await stat(path)).size });
  }
  return files;
}

/** A file itself, or the `.xml` and `.gz` files in and below a folder, by name. */
export async function messageFilesAt(path: string): Promise<MessageFile[]> {
  try {
    await access(path, constants.R_OK);
    const stats = await stat(path);
    const files = stats.isDirectory() ? await filesIn(path) : [{ path, size: stats.size }];
    if (files.length) return files;
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new UserError(`${path} cannot be read: ${REASONS[code] ?? message}.`);
  }
  throw new UserError(`The folder ${path} holds no .xml or .gz file.`);
}

/** Opens the file only when its first bytes are asked for. */
export async function* bytesOfFile(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path, { highWaterMark: 1024 * 1024 });
}
