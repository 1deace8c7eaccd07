import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Bytes } from '../../platform/bytes/byte-reader.ts';
import { UserError } from '../../platform/user-error.ts';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk is full',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  EEXIST: 'a file stands where its folder should be',
  ENOTDIR: 'a file stands where its folder should be',
};

/** Writes a file that is not there yet. It is renamed once complete, so a watching program never sees part of it. */
export async function writeNewFile(
  path: string,
  content: () => Bytes | Promise<Bytes>,
  signal?: AbortSignal,
): Promise<void> {
  if (existsSync(path)) throw new UserError(`${path} exists already. Remove it, or choose another name.`, 409);
  const temporaryPath = join(dirname(path), `.${randomUUID()}.part`);
  try {
    await mkdir(dirname(path), { recursive: true });
    await pipeline(await content(), createWriteStream(temporaryPath), { signal });
    await rename(temporaryPath, path);
  } catch (error) {
    await rm(temporaryPath, { force: true }).catch(() => undefined);
    signal?.throwIfAborted();
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    throw cause ? new UserError(`${path} could not be written: ${cause}.`) : error;
  }
}
