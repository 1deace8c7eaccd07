import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
import { tag } from './reading.ts';

/**
 * An invented ALERT-C table. Road A1 runs north along 5° east through points 101, 102 and 103, then east to 104.
 * Ring R2 joins 201 to 204. Area 2 lies in area 1.
 */
// biome-ignore format: one row a line
export const TABLE = {
  COUNTRIES: [['CID', 'ECC', 'CCD', 'CNAME'], [39, 'E3', 'B', 'Lowland']],
  LOCATIONDATASETS: [['CID', 'TABCD', 'DCOMMENT', 'VERSION'], [39, 7, 'Test', '2.1']],
  NAMES: [
    ['CID', 'LID', 'NID', 'NAME'],
    ...['Südtor', 'Mill', 'Ford; old "bridge"', 'Eastgate', 'Lowland', 'Fen'].map((name, index) => [39, 1, index + 1, name]),
  ],
  ADMINISTRATIVEAREA: [['LCD', 'NID', 'POL_LCD'], [1, 5, ''], [2, 6, 1], [3, 6, 1]],
  ROADS: [['LCD', 'ROADNUMBER', 'N1ID', 'N2ID'], [10, 'A1', 1, 4], [20, 'R2', '', '']],
  SEGMENTS: [['LCD', 'ROADNUMBER', 'N1ID', 'N2ID', 'ROA_LCD'], [11, '', 1, 2, 10]],
  POINTS: [
    ['LCD', 'JUNCTIONNUMBER', 'N1ID', 'POL_LCD', 'SEG_LCD', 'ROA_LCD', 'XCOORD', 'YCOORD'],
    [101, 7, 1, 2, 11, '', '+00500000', '+5200000'],
    [102, '', 2, 2, 11, '', '+00500000', '+5210000'],
    [103, '', 3, 2, '', 10, '+00500000', '+5220000'],
    [104, '', 4, 2, '', 10, '+00530000', '+5220000'],
    [201, '', '', 1, '', 20, '+00600000', '+5200000'],
    [202, '', '', 1, '', 20, '+00610000', '+5200000'],
    [203, '', '', 1, '', 20, '+00610000', '+5210000'],
    [204, '', '', 1, '', 20, '+00600000', '+5210000'],
  ],
  POFFSETS: [
    ['LCD', 'NEG_OFF_LCD', 'POS_OFF_LCD'],
    [101, '', 102], [102, 101, 103], [103, 102, 104], [104, 103, ''],
    [201, 204, 202], [202, 201, 203], [203, 202, 204], [204, 203, 201],
  ],
};

/** The table's files as pairs of name and bytes. */
export function tableFiles(
  table = TABLE,
  { delimiter = ';', newline = '\r\n', encode = (text) => Buffer.from(text) } = {},
) {
  const field = (value) => (/[;,"]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
  return Object.entries(table).map(([name, rows]) => [
    `${name}.DAT`,
    encode(rows.map((row) => row.map(field).join(delimiter) + newline).join('')),
  ]);
}

export function zipOf(files) {
  const zip = new yazl.ZipFile();
  for (const [name, bytes] of files) zip.addBuffer(bytes, name);
  zip.end();
  return buffer(zip.outputStream);
}

export function writeTable(folder, files = tableFiles()) {
  mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
  return folder;
}

/** An ALERT-C reference to the table. Each point is a code, or a code and an offset. */
export function alertC(
  name,
  { primary, secondary, direction = 'positive', country = 'B', table = 7, version = '2.1' },
) {
  const point = (role, given) => {
    const [code, offset] = [given].flat();
    const distance = offset === undefined ? '' : tag('offsetDistance', tag('offsetDistance', offset));
    const location = tag('alertCLocation', tag('specificLocation', code));
    return tag(`alertCMethod${distance ? 4 : 2}${role}PointLocation`, location, distance);
  };
  return tag(
    name,
    tag('alertCLocationCountryCode', country),
    tag('alertCLocationTableNumber', table),
    tag('alertCLocationTableVersion', version),
    name === 'alertCArea'
      ? tag('areaLocation', tag('specificLocation', primary))
      : tag('alertCDirection', tag('alertCDirectionCoded', direction)) + point('Primary', primary),
    secondary ? point('Secondary', secondary) : '',
  );
}
