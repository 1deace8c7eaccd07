import { randomUUID } from 'node:crypto';
import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tryOr } from '../../../shared/base/try-or.ts';
import { isDamage, isStorageFault } from '../../platform/storage-faults.ts';
import { UserError } from '../../platform/user-error.ts';
import { Database } from './database.ts';
import { isMarkedDamaged, migrate, needsMigration, passesStartCheck } from './prepare.ts';

/** A way to read a database that cannot be written. None of them changes it. */
export interface ReadOnlyView {
  /** A path or URI for `Database`. */
  address: string;
  /** Only a `shared` view sees what another process writes, and only a `copy` can be written to. */
  kind: 'shared' | 'unlocked' | 'copy';
  /** A damaged database gives an empty copy, to be rebuilt from the archive. */
  isDamaged?: boolean;
  close(): void;
}

interface Source {
  database: Database;
  address: string;
  /** A `private` one holds the log's index in its own memory, so that no second connection can use its address. */
  kind: 'shared' | 'unlocked' | 'private';
}

const NO_LOCKS = process.platform === 'win32' ? 'win32-none' : 'unix-none';

function connect(address: string, kind: Source['kind']): Source {
  const database = new Database(address, 'read');
  try {
    if (kind === 'private') database.exec('PRAGMA main.locking_mode = EXCLUSIVE');
    database.get('SELECT 1 FROM sqlite_schema');
    return { database, address, kind };
  } catch (error) {
    database.close();
    throw error;
  }
}

/** An ordinary reader needs the files `-wal` and `-shm`, and would create them or make them grow. */
function openSource(path: string): Source {
  const logBytes = statSync(`${path}-wal`, { throwIfNoEntry: false })?.size;
  try {
    if (logBytes !== undefined && existsSync(`${path}-shm`)) return connect(path, 'shared');
  } catch (error) {
    if (isDamage(error)) throw error;
  }
  const uri = pathToFileURL(path).href;
  return logBytes ? connect(`${uri}?vfs=${NO_LOCKS}`, 'private') : connect(`${uri}?immutable=1`, 'unlocked');
}

function copyTo(address: string, source: Database | undefined): Database {
  const copy = new Database(address, 'write');
  try {
    source?.run('VACUUM INTO ?', address);
    migrate(copy);
    return copy;
  } catch (error) {
    copy.close();
    throw error;
  }
}

function copyInTemporaryFolder(source: Database | undefined): ReadOnlyView {
  const folder = mkdtempSync(join(tmpdir(), 'datex-viewer-copy-'));
  const address = join(folder, 'store.db');
  function close(): void {
    process.off('exit', close);
    // Windows cannot delete a file that is still being read. It is left to the system's clean-up of temporary files.
    tryOr(() => rmSync(folder, { recursive: true, force: true }), undefined);
  }
  process.once('exit', close);
  try {
    copyTo(address, source).close();
    return { address, kind: 'copy', close };
  } catch (error) {
    close();
    throw error;
  }
}

/** All threads of the process can open it, for as long as one connection stays. SQLite allows it 1 GiB. */
function copyInMemory(source: Database | undefined): ReadOnlyView {
  const address = `file:/${randomUUID()}?vfs=memdb`;
  const first = copyTo(address, source);
  return { address, kind: 'copy', close: () => first.close() };
}

function copyOf(source: Database | undefined, path: string, isFull: boolean): ReadOnlyView {
  const deviceOf = (folder: string): number | undefined => statSync(folder, { throwIfNoEntry: false })?.dev;
  // A copy on the full disk itself would take the room that a clean-up makes.
  const canUseTempFolder = !isFull || deviceOf(tmpdir()) !== deviceOf(dirname(path));
  for (const copy of canUseTempFolder ? [copyInTemporaryFolder, copyInMemory] : [copyInMemory]) {
    try {
      return copy(source);
    } catch (error) {
      if (isDamage(error) || !isStorageFault(error)) throw error;
    }
  }
  throw new UserError(
    `The store in ${dirname(path)} cannot be written, and ${tmpdir()} has no room for a copy to read. Free some ` +
      'space, or name another temporary folder in TMPDIR (TEMP on Windows).',
    409,
  );
}

/** Reads in place where it can. A database that is of an older format, or is to be written to, is copied. */
export function openReadOnly(
  path: string,
  { isFull, needsCopy }: { isFull: boolean; needsCopy: boolean },
): ReadOnlyView {
  if (!existsSync(path)) return copyOf(undefined, path, isFull);
  let source: Source | undefined;
  try {
    source = openSource(path);
    const { database, address, kind } = source;
    const isOutdated = needsMigration(database, path);
    if (!isMarkedDamaged(path) && passesStartCheck(database, path)) {
      if (needsCopy || kind === 'private' || isOutdated) return copyOf(database, path, isFull);
      return { address, kind, close: () => {} };
    }
  } catch (error) {
    if (!isDamage(error)) throw error;
  } finally {
    source?.database.close();
  }
  return { ...copyOf(undefined, path, isFull), isDamaged: true };
}
