import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Geometry } from 'geojson';
import { parseDbf, parseShp } from 'shpjs';
import { type AlertCTable, type TableLocation, VILD } from '../../../shared/locations/alert-c-table.ts';
import { type Point, rounded } from '../../../shared/locations/geometry.ts';
import { projectionOf } from '../../../shared/locations/projections.ts';
import { unpack } from '../../platform/bytes/unpack.ts';
import { UserError } from '../../platform/user-error.ts';
import { type DatRow, decodeDat, readDat } from './dat-file.ts';
import { codeIn, countsOf, MOST_LOCATIONS, MOST_TABLE_BYTES, tableId } from './exchange-format.ts';

type Files = Map<string, Buffer>;

const COLUMNS = ['LOC_NR', 'LOC_TYPE'];
const CLASSES: Record<string, TableLocation['class']> = { P: 'point', L: 'line', A: 'area' };
/** Plain points, and those with a height or a measure. */
const POINT_SHAPES = [1, 11, 21];
const DUTCH_GRID = 28992;
const MOST_COLUMNS = 255;

function dbaseRows(path: string, bytes: Buffer): DatRow[] {
  const [count, start, length] =
    bytes.length < 32 ? [] : [bytes.readUInt32LE(4), bytes.readUInt16LE(8), bytes.readUInt16LE(10)];
  // The parser trusts the header.
  if (
    !count ||
    !start ||
    !length ||
    count > MOST_LOCATIONS ||
    start > 32 * (MOST_COLUMNS + 2) ||
    start + count * length > bytes.length
  )
    throw new UserError(`${path} is no dBase file, or is empty or cut off.`);
  return parseDbf(bytes, Buffer.from(isUtf8(bytes.subarray(start)) ? 'utf-8' : 'windows-1252')).map(
    (fields, index) => ({
      get: (column) =>
        Number.isNaN(fields?.[column])
          ? undefined
          : String(fields?.[column] ?? '')
              .replace(/\p{Cc}/gu, ' ')
              .trim() || undefined,
      place: () => `${path}, row ${index + 1}`,
    }),
  );
}

function pointsIn(path: string, bytes: Buffer): (Geometry | null)[] {
  try {
    return parseShp(bytes);
  } catch {
    throw new UserError(`${path} is a damaged shapefile.`);
  }
}

function positionOf(shape: Geometry | null | undefined): Point | undefined {
  const [x = 0, y = 0] = shape?.type === 'Point' ? shape.coordinates : [];
  if (!x || !y) return undefined;
  return Math.abs(x) <= 180 && Math.abs(y) <= 90 ? rounded(x, y) : projectionOf(DUTCH_GRID)?.(x, y);
}

/** The table comes with the same points in degrees and on the Dutch grid. Either will do, and degrees are exact. */
function readPositions(files: Files, name: string): Map<number, Point | undefined> {
  const westEdge = ([, bytes]: [string, Buffer]): number => Math.abs(bytes.readDoubleLE(36));
  const [path, shapes] =
    [...files]
      .filter(
        ([path, bytes]) => /\.shp$/i.test(path) && bytes.length >= 100 && POINT_SHAPES.includes(bytes.readInt32LE(32)),
      )
      .sort((a, b) => westEdge(a) - westEdge(b))[0] ?? [];
  if (!path || !shapes) throw new UserError(`${name} lacks the VILD's shapefile of points, which holds the positions.`);
  const wanted = path.replace(/shp$/i, 'dbf');
  const codes = [...files].find(([other]) => other.toLowerCase() === wanted.toLowerCase());
  if (!codes)
    throw new UserError(`${name} lacks ${basename(wanted)}, which says what the points of ${basename(path)} are.`);
  const [rows, points] = [dbaseRows(...codes), pointsIn(path, shapes)];
  // They are joined by their order, so with one missing every later point would be misplaced.
  if (rows.length !== points.length)
    throw new UserError(`${path} has ${points.length} points, but ${codes[0]} has ${rows.length} rows.`);
  return new Map(rows.map((row, index) => [codeIn(row, 'LOC_NR') ?? 0, positionOf(points[index])]));
}

/** The files that have the table's columns, with text unpacked. A shapefile's own attributes come last. */
async function tablesAmong(files: Files): Promise<[string, Buffer][]> {
  const tables: [string, Buffer][] = [];
  for (const [path, given] of files) {
    if (/\.shp$/i.test(path)) continue;
    const bytes = await buffer(unpack([given], MOST_TABLE_BYTES)).catch((error: Error) => {
      throw new UserError(`${path} cannot be read. ${error.message}`);
    });
    const head = decodeDat(bytes.subarray(0, 8192)).toUpperCase() + bytes.toString('latin1', 0, 8192);
    if (COLUMNS.every((column) => head.includes(column))) tables.push([path, bytes]);
  }
  const ownTables = tables.filter(([path]) => !files.has(path.replace(/dbf$/i, 'shp')));
  return ownTables.length > 0 ? ownTables : tables.slice(0, 1);
}

function locationIn(row: DatRow, code: number, position: Point | undefined): TableLocation | undefined {
  const kind = CLASSES[row.get('LOC_TYPE')?.charAt(0).toUpperCase() ?? ''];
  if (!kind) return undefined;
  const [first, second, exit] = [row.get('FIRST_NAME'), row.get('SECND_NAME'), row.get('EXIT_NR')];
  const name =
    kind === 'line'
      ? [first, second].filter(Boolean).join(' – ')
      : [first ?? second, exit && `(${exit})`].filter(Boolean).join(' ');
  return {
    code,
    class: kind,
    name: name || undefined,
    road: row.get('ROADNUMBER') ?? row.get('ROADNAME'),
    within: ['LIN_REF', 'AREA_REF'].flatMap((column) => codeIn(row, column) ?? []),
    ...(kind === 'point' && { position, negative: codeIn(row, 'NEG_OFF'), positive: codeIn(row, 'POS_OFF') }),
  };
}

/** Reads the Dutch table from its CSV or dBase file and its shapefile of points. `name` is that of the zip or folder. */
export async function readVild(files: Files, name: string): Promise<AlertCTable> {
  const tables = await tablesAmong(files);
  const [path, bytes] = tables[0] ?? [];
  if (!path || !bytes)
    throw new UserError(
      `${name} holds no location table: neither POINTS.DAT, nor a VILD with the columns ${COLUMNS.join(' and ')}.`,
    );
  if (new Set(tables.map(([one]) => basename(one).replace(/\.(?:dbf|csv|csv\.gz)$/i, ''))).size > 1)
    throw new UserError(`${name} holds more than one VILD. Import one table at a time.`);
  const positions = readPositions(files, name);
  const locations = new Map<number, TableLocation>();
  let version = /\d+\.\d+\.[A-Z]\b/.exec(`${basename(path)} ${name}`)?.[0] ?? null;
  function add(row: DatRow): void {
    const code = codeIn(row, 'LOC_NR');
    if (row.get('LOC_TYPE')?.startsWith('V')) version = row.get('FIRST_NAME') ?? version;
    const location = code && locationIn(row, code, positions.get(code));
    if (location) locations.set(code, location);
    if (locations.size > MOST_LOCATIONS)
      throw new UserError(`${path} has more than the limit of ${MOST_LOCATIONS} locations.`);
  }
  if (/\.dbf$/i.test(path)) dbaseRows(path, bytes).forEach(add);
  else await readDat(path, decodeDat(bytes), COLUMNS, add);
  const counts = countsOf(locations);
  if (counts.points === 0)
    throw new UserError(`No point of ${path} is in the shapefile, so the table could place nothing.`);
  const checksum = createHash('sha256')
    .update(JSON.stringify([version, ...locations.values()]))
    .digest('hex');
  return { ...VILD, id: tableId(VILD.countryCode, VILD.number, version), version, ...counts, checksum, locations };
}
