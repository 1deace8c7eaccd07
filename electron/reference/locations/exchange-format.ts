import { createHash } from 'node:crypto';
import iconv from 'iconv-lite';
import type { AlertCTable, TableInfo, TableLocation } from '../../../shared/locations/alert-c-table.ts';
import { rounded } from '../../../shared/locations/geometry.ts';
import { UserError } from '../../platform/user-error.ts';
import { type DatRow, decodeDat, readDat } from './dat-file.ts';

/** The files of the Location Table Exchange Format that we use, by their names without `.DAT`. */
export const TABLE_FILES = [
  'README',
  'COUNTRIES',
  'LOCATIONDATASETS',
  'NAMES',
  'ADMINISTRATIVEAREA',
  'OTHERAREAS',
  'ROADS',
  'SEGMENTS',
  'POINTS',
  'POFFSETS',
] as const;
export type TableFile = (typeof TABLE_FILES)[number];
export type TableFiles = Map<TableFile, Buffer>;

type Read = (file: TableFile, required: string[], onRow: (row: DatRow) => void) => Promise<void>;
type Names = Map<string | undefined, string>;

/** A table has at most 65,535 locations; Finland's, with half as many, has 8 MB. */
export const MOST_TABLE_BYTES = 64 * 1024 * 1024;
export const MOST_LOCATIONS = 200_000;
const MOST_NAMES = 1_000_000;

export function codeIn(row: DatRow, column: string): number | undefined {
  const text = row.get(column);
  if (text === undefined) return undefined;
  const code = Number(text);
  if (!Number.isSafeInteger(code) || code < 0)
    throw new UserError(`${row.place()}: ${column} is "${text}", not a location code.`);
  return code || undefined;
}

/** A spreadsheet may have turned 7 into 7.0. */
const wholeIn = (row: DatRow, column: string): string | undefined => row.get(column)?.replace(/[.,]0+$/, '');

/** The format has whole numbers of 0.00001 degree. Finland's table has decimal degrees. */
function positionIn(row: DatRow): TableLocation['position'] {
  const texts = [row.get('XCOORD'), row.get('YCOORD')];
  if (texts.includes(undefined)) return undefined;
  const [x = 0, y = 0] = texts.map((text) => Number(text?.replace(',', '.')));
  const scale = Math.abs(x) > 180 || Math.abs(y) > 90 ? 1e5 : 1;
  const whole = scale === 1 || (Number.isInteger(x) && Number.isInteger(y));
  if (!(whole && Math.abs(x) <= 180 * scale && Math.abs(y) <= 90 * scale)) {
    throw new UserError(`${row.place()}: "${texts.join('", "')}" is no position in degrees or in 0.00001 degree.`);
  }
  return x === 0 && y === 0 ? undefined : rounded(x / scale, y / scale);
}

async function readNames(read: Read): Promise<Names> {
  const names: Names = new Map();
  await read('NAMES', ['NID', 'NAME'], (row) => {
    const id = wholeIn(row, 'NID');
    const name = row.get('NAME');
    if (id && name && !names.has(id)) names.set(id, name);
    if (names.size > MOST_NAMES) throw new UserError(`NAMES.DAT has more than the limit of ${MOST_NAMES} names.`);
  });
  return names;
}

async function readLocations(read: Read, names: Names): Promise<Map<number, TableLocation>> {
  const locations = new Map<number, TableLocation>();
  const nameIn = (row: DatRow, column: string): string | undefined => names.get(wholeIn(row, column));
  const add = (row: DatRow, parents: string[], location: Omit<TableLocation, 'code'>): void => {
    const code = codeIn(row, 'LCD');
    const within = parents.flatMap((column) => codeIn(row, column) ?? []);
    if (code) locations.set(code, { code, ...location, within });
    if (locations.size > MOST_LOCATIONS)
      throw new UserError(`The table has more than the limit of ${MOST_LOCATIONS} locations.`);
  };
  const roadOf = (row: DatRow): string | undefined =>
    ['SEG_LCD', 'ROA_LCD'].map((column) => locations.get(codeIn(row, column) ?? 0)?.road).find(Boolean);

  for (const file of ['ADMINISTRATIVEAREA', 'OTHERAREAS'] as const) {
    await read(file, ['LCD'], (row) => add(row, ['POL_LCD'], { class: 'area', name: nameIn(row, 'NID') }));
  }
  for (const file of ['ROADS', 'SEGMENTS'] as const) {
    await read(file, ['LCD'], (row) => {
      const name = [nameIn(row, 'N1ID'), nameIn(row, 'N2ID')].filter(Boolean).join(' – ') || undefined;
      const road = row.get('ROADNUMBER') ?? roadOf(row) ?? nameIn(row, 'RNID');
      add(row, ['SEG_LCD', 'ROA_LCD'], { class: 'line', name, road });
    });
  }
  await read('POINTS', ['LCD', 'XCOORD', 'YCOORD'], (row) => {
    const junction = wholeIn(row, 'JUNCTIONNUMBER');
    const name = [nameIn(row, 'N1ID') ?? nameIn(row, 'N2ID'), junction && `(${junction})`].filter(Boolean).join(' ');
    const point = { name: name || undefined, road: roadOf(row) ?? nameIn(row, 'RNID'), position: positionIn(row) };
    add(row, ['SEG_LCD', 'ROA_LCD', 'POL_LCD', 'OTH_LCD'], { class: 'point', ...point });
  });
  await read('POFFSETS', ['LCD', 'NEG_OFF_LCD', 'POS_OFF_LCD'], (row) => {
    const point = locations.get(codeIn(row, 'LCD') ?? 0);
    if (point) Object.assign(point, { negative: codeIn(row, 'NEG_OFF_LCD'), positive: codeIn(row, 'POS_OFF_LCD') });
  });
  return locations;
}

function readerOf(files: TableFiles, signal: AbortSignal | undefined): Read {
  const readme = decodeDat(files.get('README') ?? Buffer.alloc(0));
  const named = /ISO[-_ ]?8859[-_ ]?\d+|(windows|CP)[-_ ]?125\d/i.exec(readme)?.[0];
  const encoding = named && iconv.encodingExists(named) ? named : undefined;
  return async (file, required, onRow) => {
    signal?.throwIfAborted();
    const text = decodeDat(files.get(file) ?? Buffer.alloc(0), encoding);
    if (text.trim()) await readDat(`${file}.DAT`, text, required, onRow);
  };
}

/** The values of the first row, or of the first for that country. The first two columns are required. */
async function firstRow(
  read: Read,
  file: TableFile,
  columns: string[],
  countryId?: string,
): Promise<(string | undefined)[]> {
  let values: (string | undefined)[] | undefined;
  await read(file, columns.slice(0, 2), (row) => {
    if (!countryId || row.get('CID') === countryId) values ??= columns.map(row.get);
  });
  return values ?? [];
}

/** A point counts only where it has a position. */
export function countsOf(locations: Map<number, TableLocation>): Pick<TableInfo, 'points' | 'lines' | 'areas'> {
  const counts = { points: 0, lines: 0, areas: 0 };
  for (const location of locations.values())
    if (location.class !== 'point' || location.position) counts[`${location.class}s`]++;
  return counts;
}

export const tableId = (countryCode: string, number: string, version: string | null): string =>
  [countryCode, number, version ?? 'unversioned']
    .join('-')
    .toLowerCase()
    .replace(/[^\da-z.-]/g, '_')
    .slice(0, 60);

/** Reads a table. `sourceName` is that of its zip or folder, which may give the version where the table does not. */
export async function readExchangeFormat(
  files: TableFiles,
  sourceName: string,
  signal?: AbortSignal,
): Promise<AlertCTable> {
  const lacking = (['POINTS', 'LOCATIONDATASETS', 'COUNTRIES'] as const).filter((file) => !files.has(file));
  if (lacking.length > 0) {
    const list = lacking.map((file) => `${file}.DAT`).join(', ');
    throw new UserError(`${sourceName} lacks ${list}. Choose a zip or folder in the Location Table Exchange Format.`);
  }
  const read = readerOf(files, signal);
  const [countryId, number, stated] = await firstRow(read, 'LOCATIONDATASETS', ['CID', 'TABCD', 'VERSION']);
  if (!countryId || !number) throw new UserError('LOCATIONDATASETS.DAT names no country (CID) and table (TABCD).');
  const [, countryCode, country] = await firstRow(read, 'COUNTRIES', ['CID', 'CCD', 'CNAME'], countryId);
  if (!countryCode)
    throw new UserError(`COUNTRIES.DAT gives no country code (CCD) for the table's country ${countryId}.`);
  const version = stated && /\w/.test(stated) ? stated : (/\d+(\.\d+)+/.exec(sourceName)?.[0] ?? null);

  const locations = await readLocations(read, await readNames(read));
  const counts = countsOf(locations);
  if (counts.points === 0)
    throw new UserError('POINTS.DAT holds no point with a position, so the table could place nothing.');
  const hash = createHash('sha256');
  for (const file of TABLE_FILES) hash.update(files.get(file) ?? '');
  return {
    id: tableId(countryCode, number, version),
    country: country ?? `Country ${countryCode}`,
    countryCode,
    countryId,
    number,
    version,
    ...counts,
    checksum: hash.digest('hex'),
    locations,
  };
}
