import { closeSync, fsync, openSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';

// Only fsync is asynchronous. Each other step takes less time than the trip to the thread pool and back,
// which is what limits the rate of small pushes.

const sync = promisify(fsync);

export async function syncAndClose(file: number): Promise<void> {
  try {
    await sync(file);
  } finally {
    closeSync(file);
  }
}

export async function syncFolder(folder: string): Promise<void> {
  // Windows cannot open a folder, and NTFS journals its entries anyway.
  if (process.platform !== 'win32') await syncAndClose(openSync(folder, 'r'));
}

/** The file exists when this returns, and is on the disk itself when it resolves. */
export async function writeDurably(path: string, content: string | Uint8Array): Promise<void> {
  const file = openSync(path, 'w', 0o600);
  try {
    writeFileSync(file, content);
  } finally {
    await syncAndClose(file);
  }
}
