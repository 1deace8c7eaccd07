import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { DatabaseSync } from 'node:sqlite';

const SQLITE_BUSY = 5;

/**
 * Takes a lock that the system releases when its process ends, however it ends. SQLite is Node's only way to such a
 * lock. Returns the function that releases it, or undefined while another holds it.
 */
export function tryLock(path: string): (() => void) | undefined {
  let database: DatabaseSync | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    database = new DatabaseSync(path);
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return () => database?.close();
  } catch (error) {
    database?.close();
    const isHeld = (Number((error as { errcode?: number }).errcode) & 0xff) === SQLITE_BUSY;
    // A folder that can hold no lock must not keep every process from polling.
    return isHeld ? undefined : () => {};
  }
}
