import { statfsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { tryOr } from '../../../shared/base/try-or.ts';
import type { Database } from './database.ts';

/** Infinite where the file system does not say. */
export function freeBytes(path: string): number {
  const stats = tryOr(() => statfsSync(dirname(path)), undefined);
  return stats?.blocks
    ? stats.bsize * (process.getuid?.() === 0 ? stats.bfree : stats.bavail)
    : Number.POSITIVE_INFINITY;
}

/** A WAL checkpoint makes the database file grow. One that fails halfway uses up space and frees none. */
function canCheckpointLog(database: Database): boolean {
  const path = database.value<string>("SELECT file FROM pragma_database_list WHERE name = 'main'") ?? '';
  const fileBytes = statSync(path, { throwIfNoEntry: false })?.size;
  const bytes = database.value<number>('SELECT page_count * page_size FROM pragma_page_count, pragma_page_size') ?? 0;
  return fileBytes !== undefined && bytes - fileBytes <= freeBytes(path);
}

/** Frees the space of the write-ahead log, where it can. It does not wait for a long-running reader. */
async function emptyLog(database: Database): Promise<void> {
  if (!canCheckpointLog(database)) return;
  await database.withPragmas('PRAGMA busy_timeout = 500', () => database.exec('PRAGMA wal_checkpoint(TRUNCATE)'));
}

/** Keeps the write-ahead log from using up the space that the work frees. */
export async function withSmallLog<Result>(database: Database, work: () => Promise<Result>): Promise<Result> {
  await emptyLog(database);
  const result = await database.withPragmas(`PRAGMA wal_autocheckpoint = ${Number(canCheckpointLog(database))}`, work);
  await emptyLog(database);
  return result;
}
