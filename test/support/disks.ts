import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

const succeeds = (command, ...args) => spawnSync(command, args).status === 0;

function mounted(mebibytes) {
  const folder = mkdtempSync(join(tmpdir(), 'datex-disk-'));
  const isMounted = succeeds('mount', '-t', 'tmpfs', '-o', `size=${mebibytes}m`, 'tmpfs', folder);
  function remove() {
    if (isMounted) succeeds('umount', '--lazy', folder);
    rmSync(folder, { recursive: true, force: true });
  }
  return { folder, isMounted, remove };
}

/** Mounting needs Linux and privileges. */
export const canMount = (() => {
  if (process.platform !== 'linux') return false;
  const { isMounted, remove } = mounted(1);
  remove();
  return isMounted;
})();

/** A file system of the test's own. */
export function smallDisk(mebibytes = 8) {
  const { folder, isMounted, remove } = mounted(mebibytes);
  onTestFinished(remove);
  expect(isMounted).toBe(true);
  const filler = join(folder, 'filler');
  const freeBytes = () => statfsSync(folder).bfree * statfsSync(folder).bsize;
  return {
    folder,
    freeBytes,
    fill(leaving = 0) {
      writeFileSync(filler, Buffer.alloc(freeBytes() - leaving), { flag: 'a' });
      expect(freeBytes()).toBe(leaving);
    },
    makeRoom: () => rmSync(filler),
    remount: (mode) => expect(succeeds('mount', '-o', `remount,${mode}`, folder)).toBe(true),
  };
}

/** The same files under another path, where they cannot be written. */
export function readOnlyMountOf(source) {
  const { folder, remount } = smallDisk();
  expect(succeeds('mount', '--bind', source, folder)).toBe(true);
  onTestFinished(() => void succeeds('umount', '--lazy', folder));
  remount('bind,ro');
  return folder;
}
