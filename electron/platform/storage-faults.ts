const SQLITE_READ_ONLY = 8;
const SQLITE_IO_ERROR = 10;
const SQLITE_CORRUPT = 11;
const SQLITE_FULL = 13;
const SQLITE_NOT_A_DATABASE = 26;

/** Why nothing can be written. */
export type WriteFault = 'full' | 'read-only';

const sqliteCodeOf = (error: unknown): number => Number((error as { errcode?: number } | undefined)?.errcode) & 0xff;
const codeOf = (error: unknown): string => String((error as NodeJS.ErrnoException | undefined)?.code);

export const isDamage = (error: unknown): boolean =>
  [SQLITE_CORRUPT, SQLITE_NOT_A_DATABASE].includes(sqliteCodeOf(error));

/** The disk or the database failed, so the same work may well succeed later. */
export const isStorageFault = (error: unknown): boolean => /^(ERR_SQLITE_ERROR|E[A-Z]+)$/.test(codeOf(error));

/** SQLite reports a full disk as an I/O error where it is its shared memory file that cannot grow. */
export const isDiskFull = (error: unknown): boolean =>
  /^(ENOSPC|EDQUOT|EFBIG)$/.test(codeOf(error)) || [SQLITE_FULL, SQLITE_IO_ERROR].includes(sqliteCodeOf(error));

/** A permission error outside the folder, such as on a file to import, does not count. */
export function writeFaultOf(error: unknown, folder: string): WriteFault | undefined {
  if (isDiskFull(error)) return 'full';
  const isRefused =
    /^(EROFS|EACCES|EPERM)$/.test(codeOf(error)) && (error as { path?: string }).path?.startsWith(folder);
  return isRefused || sqliteCodeOf(error) === SQLITE_READ_ONLY ? 'read-only' : undefined;
}

const REMEDY = 'Free some space, or keep fewer messages in the settings. What was stored before is unharmed.';

export function writeFaultError(fault: WriteFault, folder: string): Error {
  const message =
    fault === 'full'
      ? `The disk that holds ${folder} is full. ${REMEDY}`
      : `The data folder ${folder} is read-only, so nothing can be stored or changed. Make it writable, or use another folder.`;
  return Object.assign(new Error(message), { code: fault === 'full' ? 'ENOSPC' : 'EROFS', path: folder });
}

function storageFaultMessage(error: unknown, folder: string): string | undefined {
  if (sqliteCodeOf(error) === SQLITE_IO_ERROR)
    return `The database in ${folder} could not be written. The disk may be full. ${REMEDY}`;
  if (isDamage(error))
    return `The database in ${folder} is damaged. It will be rebuilt from the archive at the next start.`;
  const fault = writeFaultOf(error, folder);
  return fault && writeFaultError(fault, folder).message;
}

/** The same error, in plain words where it is one of storage. */
export function explainStorageFault(error: unknown, folder: string): unknown {
  const message = storageFaultMessage(error, folder);
  if (!message) return error;
  const { code, errcode, path } = error as { code?: string; errcode?: number; path?: string };
  return Object.assign(new Error(message, { cause: error }), { code, errcode, path });
}
