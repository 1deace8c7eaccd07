import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tryOr } from '../../../shared/base/try-or.ts';

function canWriteIn(folder: string): boolean {
  const probe = join(folder, `probe-${process.pid}.tmp`);
  try {
    mkdirSync(folder, { recursive: true });
    try {
      // Large enough that no file system keeps it in the file's entry.
      writeFileSync(probe, Buffer.alloc(8192));
    } finally {
      rmSync(probe, { force: true });
    }
    return true;
  } catch {
    return false;
  }
}

function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'datex-viewer-window-'));
  // Windows keeps the files that Chromium still has open.
  process.once('exit', () => tryOr(() => rmSync(folder, { recursive: true, force: true }), undefined));
  return folder;
}

/** Where Chromium keeps its own files: in the data folder, unless that is read-only or full. */
export function browserDataOf(dataDir: string): { folder: string; isDataWritable: boolean } {
  const own = join(dataDir, 'window');
  const isDataWritable = canWriteIn(own);
  return { folder: isDataWritable ? own : tryOr(temporaryFolder, dataDir), isDataWritable };
}
