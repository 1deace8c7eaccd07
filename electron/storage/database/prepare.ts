import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { tryOr } from '../../../shared/base/try-or.ts';
import { isDamage } from '../../platform/storage-faults.ts';
import { UserError } from '../../platform/user-error.ts';
import { compactTime } from '../archive/receipt.ts';
import { Database } from './database.ts';
import { MIGRATIONS } from './migrations.ts';

/** A larger database is checked in the background, and by use. */
const CHECKED_AT_START_BYTES = 32 * 1024 * 1024;

const markerOf = (path: string): string => `${path}.damaged`;

/** Marks the database to be moved aside at the next start. It cannot be moved while connections are open. */
export function markDamaged(path: string): void {
  // Where not even this can be written, the damage is found again.
  tryOr(() => writeFileSync(markerOf(path), ''), undefined);
}

export const isMarkedDamaged = (path: string): boolean => existsSync(markerOf(path));

export const passesIntegrityCheck = (database: Database): boolean => database.value('PRAGMA quick_check(1)') === 'ok';

export const passesStartCheck = (database: Database, path: string): boolean =>
  statSync(path).size > CHECKED_AT_START_BYTES || passesIntegrityCheck(database);

/** From the file's header, because even opening a database may write to it. */
function versionInHeader(path: string): number {
  const header = Buffer.alloc(64);
  const file = openSync(path, 'r');
  readSync(file, header);
  closeSync(file);
  return header.toString('latin1', 0, 15) === 'SQLite format 3' ? header.readUInt32BE(60) : 0;
}

function refuseNewer(path: string, version: number): void {
  if (version <= MIGRATIONS.length) return;
  throw new UserError(
    `The store in ${dirname(path)} was made by a newer release (format ${version}; this one reads up to ` +
      `${MIGRATIONS.length}). It was left untouched. Update DATEX II Viewer, or use another folder with --data.`,
  );
}

const versionOf = (database: Database): number => database.value<number>('PRAGMA user_version') ?? 0;

/** Refuses a newer format than this release knows. */
export function needsMigration(database: Database, path: string): boolean {
  refuseNewer(path, versionOf(database));
  return versionOf(database) < MIGRATIONS.length;
}

export function migrate(database: Database): void {
  database.exec('PRAGMA auto_vacuum = INCREMENTAL');
  switchToWal(database);
  database.transaction(() => {
    // The version is read again, since another process may have migrated first.
    for (const migration of MIGRATIONS.slice(versionOf(database))) database.exec(migration);
    database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
  });
}

/** SQLite does not wait for the lock that this needs, so it is retried in case another process is starting too. */
function switchToWal(database: Database, triesLeft = 100): void {
  try {
    database.exec('PRAGMA journal_mode = WAL');
  } catch (error) {
    if (triesLeft === 0 || !/locked/.test((error as Error).message)) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    switchToWal(database, triesLeft - 1);
  }
}

function opensUndamaged(path: string): boolean {
  let database: Database | undefined;
  try {
    database = new Database(path, 'write');
    if (needsMigration(database, path)) migrate(database);
    return passesStartCheck(database, path);
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  } finally {
    database?.close();
  }
}

/** Creates or migrates the database. A damaged one is set aside for an empty one, and the result says so. */
export function prepareDatabase(path: string): string | undefined {
  mkdirSync(dirname(path), { recursive: true });
  if (existsSync(path)) refuseNewer(path, versionInHeader(path));
  if (!isMarkedDamaged(path) && opensUndamaged(path)) return undefined;
  const aside = `${markerOf(path)}-${compactTime(Date.now())}`;
  for (const suffix of ['', '-wal', '-shm']) if (existsSync(path + suffix)) renameSync(path + suffix, aside + suffix);
  rmSync(markerOf(path), { force: true });
  opensUndamaged(path);
  return `The database was damaged. It was set aside as ${aside}, and is rebuilt from the archived messages. Supplier settings are unchanged.`;
}
