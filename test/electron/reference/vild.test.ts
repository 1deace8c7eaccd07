import { describe, expect, it } from 'vitest';
import { readTableFiles, readTableZip, tableSourceAt } from '../../../electron/reference/locations/source.ts';
import { lookUpAlertC } from '../../../shared/locations/table-lookup.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { zipOf } from '../../support/location-table.ts';

const WIDTH = 12;

function dbase([columns, ...rows]) {
  const head = Buffer.alloc(33 + 32 * columns.length);
  head.writeUInt32LE(rows.length, 4);
  head.writeUInt16LE(head.length, 8);
  head.writeUInt16LE(1 + WIDTH * columns.length, 10);
  columns.forEach((name, index) => {
    head.write(name, 32 + 32 * index);
    head.write(/_(?:NR|REF|OFF)$/.test(name) ? 'N' : 'C', 43 + 32 * index);
    head[48 + 32 * index] = WIDTH;
  });
  head[head.length - 1] = 13;
  const text = rows.map((row) => ` ${row.map((value) => String(value).padEnd(WIDTH)).join('')}`).join('');
  return Buffer.concat([head, Buffer.from(text, 'latin1')]);
}

function shapefile(points) {
  const bytes = Buffer.alloc(100 + 28 * points.length);
  bytes.writeInt32LE(1, 32);
  bytes.writeDoubleLE(points[0][0], 36);
  points.forEach(([x, y], index) => {
    const at = 100 + 28 * index;
    bytes.writeInt32BE(10, at + 4);
    bytes.writeInt32LE(1, at + 8);
    bytes.writeDoubleLE(x, at + 12);
    bytes.writeDoubleLE(y, at + 20);
  });
  return bytes;
}

// biome-ignore format: one row a line
const ROWS = [
  ['LOC_NR', 'LOC_TYPE', 'ROADNUMBER', 'FIRST_NAME', 'SECND_NAME', 'EXIT_NR', 'LIN_REF', 'POS_OFF', 'NEG_OFF'],
  [0, 'V1.0', 17, '6.1.B', '', '', 0, 0, 0],
  [30, 'L1.1', 'A99', 'Zuid', 'Noord', '', 0, 0, 0],
  [71, 'P1.3', 'A99', 'Súdwâl', '', 4, 30, 72, 0],
  [72, 'P3.2', 'A99', 'Brug', '', '', 30, 0, 71],
];
const CODES = dbase([['LOC_NR'], [72], [71]]);
const TABLE = ['VILD.dbf', dbase(ROWS)];
// biome-ignore format: one folder a line
const [DEGREES, METRES] = [
  [['WGS84/vild_point.shp', shapefile([[5.3872, 52.2], [5.3872, 52.1552]])], ['WGS84/vild_point.dbf', CODES]],
  [['RD/vild_point.shp', shapefile([[155_000, 468_000], [155_000, 463_000]])], ['RD/vild_point.dbf', CODES]],
];
const STRETCH = { country: '8', table: '6.1', version: 'B', primary: { code: 72 }, secondary: { code: 71 } };

describe('the Dutch VILD', () => {
  it.each([
    ['dBase', [TABLE, ...METRES, ...DEGREES]],
    ['CSV, with positions on the Dutch grid', [['vild.csv', Buffer.from(ROWS.join('\n'))], ...METRES]],
  ])('as %s gives a stretch its line, road and names', async (_, files) => {
    const table = await readTableZip(await zipOf(files), 'table.zip');
    const { shapes, names, note } = lookUpAlertC(STRETCH, [table]);
    expect({ names, note }).toEqual({ names: { road: 'A99', from: 'Súdwâl (4)', to: 'Brug' } });
    expect(shapes).toHaveLength(1);
    expect(table.locations.get(71).position).toEqual([expect.closeTo(5.3872, 3), expect.closeTo(52.1552, 3)]);
  });

  it('is asked for by name, and serves another release with a note', async () => {
    expect(lookUpAlertC(STRETCH, []).note).toContain('Import the Dutch VILD table (version 6.1.B)');
    const table = await readTableFiles([TABLE, ...DEGREES], 'folder');
    expect(lookUpAlertC({ ...STRETCH, table: '6.12' }, [table]).note).toMatch(
      /version 6.12.B .* version 6.1.B was used/,
    );
  });

  it.each([
    [[TABLE], /lacks the VILD's shapefile of points/],
    [[TABLE, DEGREES[0]], /lacks vild_point.dbf/],
    [DEGREES, /holds no location table/],
    [[['VILD.dbf', TABLE[1].subarray(0, -5)], ...DEGREES], /VILD.dbf is no dBase file, or is empty or cut off/],
    [[TABLE, [DEGREES[0][0], DEGREES[0][1].subarray(0, -5)], DEGREES[1]], /has 1 points, but .* has 2 rows/],
    [[TABLE, ['other.dbf', TABLE[1]], ...DEGREES], /more than one VILD/],
  ])('is refused where a part is missing or damaged (%#)', async (files, cause) => {
    await expect(readTableFiles(files, 'folder')).rejects.toThrow(cause);
  });

  it.skipIf(!hasCorpus)('of 2013 puts the Coentunnel on the A10 in Amsterdam', async () => {
    const table = await (await tableSourceAt(corpus('locations/vild'))).read();
    expect(table).toMatchObject({ version: '5.6.A', points: 9139 });
    const position = [expect.closeTo(4.86, 1), expect.closeTo(52.42, 1)];
    expect(table.locations.get(7211)).toMatchObject({ name: 'Coentunnel', road: 'A10', position });
  });
});
