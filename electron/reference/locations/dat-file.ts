import { isUtf8 } from 'node:buffer';
import { setImmediate } from 'node:timers/promises';
import iconv from 'iconv-lite';
import { wideEncodingOf } from '../../platform/bytes/encoding.ts';
import { UserError } from '../../platform/user-error.ts';

export interface DatRow {
  /** The trimmed value in a column; undefined where it is empty or the file lacks the column. */
  get(column: string): string | undefined;
  /** The file and line, for an error. */
  place(): string;
}

const DELIMITERS = ['\t', ';', ',', '|'];
const ROWS_BETWEEN_BREAKS = 2000;
const SAMPLE_BYTES = 256 * 1024;
const LONGEST_LINE = 10_000;
/** A title or blank lines may stand above the header. */
const LINES_BEFORE_HEADER = 10;

/** A legacy code page hardly ever forms a UTF-8 sequence, so the file is UTF-8 if valid sequences outnumber invalid ones. */
function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const text = bytes.toString('utf8', 0, SAMPLE_BYTES);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return count(/[\u0080-\ufffc]/g) > count(/\ufffd/g);
}

/** One table may mix encodings, so the declared one holds only for a file that is not Unicode. */
export function decodeDat(bytes: Buffer, declared: string = 'windows-1252'): string {
  return iconv.decode(bytes, wideEncodingOf(bytes) ?? (isMostlyUtf8(bytes) ? 'utf-8' : declared));
}

function fieldsOf(line: string, delimiter: string): string[] {
  if (!line.includes('"')) return line.split(delimiter);
  const field = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${delimiter}]*))(?:[${delimiter}]|$)`, 'gy');
  return Array.from(line.matchAll(field), (match) => match[1]?.replaceAll('""', '"') ?? match[2] ?? '');
}

function headerIn(line: string, required: string[]): { delimiter: string; columns: string[] } | undefined {
  return DELIMITERS.map((delimiter) => ({
    delimiter,
    columns: fieldsOf(line, delimiter).map((column) => column.trim().toUpperCase().replaceAll(' ', '_')),
  })).find(({ columns }) => required.every((column) => columns.includes(column)));
}

/** Reads one file of the exchange format row by row, and lets other work run in between. */
export async function readDat(
  name: string,
  text: string,
  required: string[],
  onRow: (row: DatRow) => void,
): Promise<void> {
  let header: ReturnType<typeof headerIn>;
  let fields: string[] = [];
  let number = 0;
  const row: DatRow = {
    get: (column) => fields[header?.columns.indexOf(column) ?? -1]?.replace(/\p{Cc}/gu, ' ').trim() || undefined,
    place: () => `${name}, line ${number}`,
  };
  for (const [, line = ''] of text.matchAll(/([^\r\n]*)(?:\r*\n|\r|$)/g)) {
    if (++number % ROWS_BETWEEN_BREAKS === 0) await setImmediate();
    if (line.length > LONGEST_LINE) throw new UserError(`${row.place()} is longer than ${LONGEST_LINE} characters.`);
    if (header) {
      fields = fieldsOf(line, header.delimiter);
      if (fields.some((field) => field.trim())) onRow(row);
    } else if (number <= LINES_BEFORE_HEADER) header = headerIn(line, required);
    else break;
  }
  if (!header) throw new UserError(`${name} has no header line with the columns ${required.join(', ')}.`);
}
