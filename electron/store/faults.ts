const SQLITE_IO_ERROR = 10;
const SQLITE_CORRUPT = 11;
const SQLITE_FULL = 13;
const SQLITE_NOT_A_DATABASE = 26;

const sqliteCodeOf = (error: unknown): number => Number((error as { errcode?: number } | undefined)?.errcode) & 0xff;
const codeOf = (error: unknown): string => String((error as NodeJS.ErrnoException | undefined)?.code);

export const isDamage = (error: unknown): boolean =>
  [SQLITE_CORRUPT, SQLITE_NOT_A_DATABASE].includes(sqliteCodeOf(error));

/** The disk or the database failed, so the same work may well succeed later. */
export const isStorageFault = (error: unknown): boolean => /^(ERR_SQLITE_ERROR|E[A-Z]+)$/.test(codeOf(error));

/** The same error, in plain words where it is one of storage. */
export function explainStorageFault(error: unknown, folder: string): unknown {
  const explained = (message: string): Error => {
    const { code, errcode } = error as { code?: string; errcode?: number };
    return Object.assign(new Error(message, { cause: error }), { code, errcode });
  };
  const remedy = 'Free some space, or keep fewer messages in the settings. What was stored before is unharmed.';
  if (/^(ENOSPC|EDQUOT|EFBIG)$/.test(codeOf(error)) || sqliteCodeOf(error) === SQLITE_FULL) {
    return explained(`The disk that holds ${folder} is full. ${remedy}`);
  }
  if (sqliteCodeOf(error) === SQLITE_IO_ERROR)
    return explained(`The database in ${folder} could not be written. The disk may be full. ${remedy}`);
  if (isDamage(error))
    return explained(`The database in ${folder} is damaged. It will be rebuilt from the archive at the next start.`);
  return error;
}
