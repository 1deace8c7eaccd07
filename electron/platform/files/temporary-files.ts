import { mkdtempSync, rmSync } from 'node:fs';
import { mkdir, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Bytes } from '../bytes/byte-reader.ts';

/** Copies of what can be read only once or only in order. The folder is made at first need. */
export class TemporaryFiles {
  #folder: string | undefined;
  #count = 0;

  /** `name` is ours, never one from the input. */
  async keep(bytes: Bytes, name: string): Promise<{ path: string; size: number }> {
    this.#folder ??= mkdtempSync(join(tmpdir(), 'datex-viewer-files-'));
    const folder = join(this.#folder, String(++this.#count));
    const path = join(folder, name);
    await mkdir(folder);
    await writeFile(path, bytes);
    return { path, size: (await stat(path)).size };
  }

  [Symbol.dispose](): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
