import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { UserError } from '../../../electron/platform/user-error.ts';
import { readTableFiles, readTableZip } from '../../../electron/reference/locations/source.ts';
import { isDegrees, pointsOf } from '../../../shared/locations/geometry.ts';
import { lookUpAlertC } from '../../../shared/locations/table-lookup.ts';
import { TABLE, tableFiles, zipOf } from '../../support/location-table.ts';
import { propertyOptions } from '../../support/property.ts';

const code = fc.integer({ min: 101, max: 112 });
const points = fc.uniqueArray(
  fc.record({
    code,
    name: fc.stringMatching(/^[A-ZÄÖ][a-zäöß;,"' -]{0,12}[a-z]$/),
    x: fc.integer({ min: -17_999_999, max: 17_999_999 }),
    y: fc.integer({ min: 100, max: 8_999_999 }),
    negative: code,
    positive: code,
  }),
  { selector: (point) => point.code, minLength: 1 },
);

const NUMBER_FORMS = [
  (value) => `${value < 0 ? '-' : '+'}${String(Math.abs(value)).padStart(8, '0')}`,
  String,
  (value) => (value / 1e5).toFixed(5),
  (value) => (value / 1e5).toFixed(5).replace('.', ','),
];
const ENCODINGS = [
  ['utf-8'],
  ['utf-8', { addBOM: true }],
  ['latin1'],
  ['utf-16le', { addBOM: true }],
  ['utf-16be', { addBOM: true }],
];
const forms = fc.record({
  delimiter: fc.constantFrom(';', '\t', ','),
  newline: fc.constantFrom('\r\n', '\n', '\r', '\r\n\r\n'),
  encodings: fc.array(fc.constantFrom(...ENCODINGS), { minLength: 1 }),
  number: fc.constantFrom(...NUMBER_FORMS),
  reversed: fc.boolean(),
});

function filesFor(given, { number, reversed, encodings, ...form }) {
  const table = {
    ...TABLE,
    NAMES: [['NID', 'NAME'], ...given.map(({ code, name }) => [code, name])],
    POINTS: [
      ['lcd', 'N1ID', 'ROA_LCD', 'POL_LCD', 'XCOORD', 'YCOORD'],
      ...given.map(({ code, x, y }) => [code, code, 10, 2, number(x), number(y)]),
    ],
    POFFSETS: [
      ['LCD', 'NEG_OFF_LCD', 'POS_OFF_LCD'],
      ...given.map(({ code, negative, positive }) => [code, negative, positive]),
    ],
  };
  const ordered = Object.entries(table).map(([name, rows]) => [
    name,
    rows.map((row) => (reversed ? row.toReversed() : row)),
  ]);
  let turn = 0;
  const encode = (text) => iconv.encode(text, ...encodings[turn++ % encodings.length]);
  return tableFiles(Object.fromEntries(ordered), { ...form, encode });
}

/** Every reference into the table comes to an end, with positions on the earth. */
function expectUsable(table) {
  const codes = [...table.locations.keys()].slice(-14);
  const places = codes.flatMap((primary, index) =>
    [undefined, { code: codes[(index * 5) % codes.length], offset: 300 }].flatMap((secondary) => {
      const reference = {
        country: table.countryCode,
        table: table.number,
        primary: { code: primary, offset: 5e5 },
        secondary,
      };
      return lookUpAlertC(reference, [table]).shapes.flatMap(pointsOf);
    }),
  );
  expect(places.filter((place) => !isDegrees(place))).toEqual([]);
}

async function expectTableOrRefusal(reading) {
  const result = await reading.catch((error) => error);
  if (result instanceof Error) expect(result).toBeInstanceOf(UserError);
  else expectUsable(result);
}

const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(6),
    fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom('"', ';', '\n', '101', '-', 'e9', '').map((text) => Buffer.from(text)),
    ),
  ),
  { minLength: 1, maxLength: 4 },
);
const mutated = (bytes, changes) =>
  changes.reduce((current, [place, removed, inserted]) => {
    const start = place % (current.length + 1);
    return Buffer.concat([current.subarray(0, start), inserted, current.subarray(start + removed)]);
  }, bytes);

it('reads the same table in every form in which it may be saved, however its points are chained', () =>
  fc.assert(
    fc.asyncProperty(points, forms, async (given, form) => {
      const table = await readTableFiles(filesFor(given, form), 'table');
      expect(table.points).toBe(given.length);
      for (const { code, name, x, y, negative, positive } of given) {
        expect(table.locations.get(code)).toMatchObject({
          name,
          road: 'A1',
          position: [x / 1e5, y / 1e5],
          negative,
          positive,
        });
      }
      expectUsable(table);
    }),
    propertyOptions(150),
  ));

it('answers a damaged file with a usable table or a plain refusal', () =>
  fc.assert(
    fc.asyncProperty(fc.constantFrom(...Object.keys(TABLE)), edits, (victim, changes) => {
      const files = tableFiles().map(([name, bytes]) => [
        name,
        name === `${victim}.DAT` ? mutated(bytes, changes) : bytes,
      ]);
      return expectTableOrRefusal(readTableFiles(files, 'table'));
    }),
    propertyOptions(400),
  ));

it('answers a damaged zip likewise', async () => {
  const zip = await zipOf(tableFiles());
  await fc.assert(
    fc.asyncProperty(edits, (changes) => {
      // Overwriting keeps the zip's offsets, so that the damage reaches its content.
      const overwrites = changes.map(([place, , inserted]) => [place, inserted.length, inserted]);
      return expectTableOrRefusal(readTableZip(mutated(zip, overwrites), 'table.zip'));
    }),
    propertyOptions(100),
  );
});

it('finds names after a spreadsheet has rewritten the numbers and headers, and beside a stray byte', async () => {
  const files = new Map(tableFiles());
  const rewritten = (name, from, to) => Buffer.from(String(files.get(name)).replaceAll(from, to));
  files.set('POINTS.DAT', rewritten('POINTS.DAT', '101;7;1;', '101.0;7.0;1.0;'));
  files.set('POINTS.DAT', rewritten('POINTS.DAT', 'SEG_LCD', 'Seg Lcd'));
  files.set('NAMES.DAT', Buffer.concat([rewritten('NAMES.DAT', 'Südtor', 'Südtör\0'), Buffer.from([0xe9])]));
  expect((await readTableFiles(files, 'table')).locations.get(101)).toMatchObject({ name: 'Südtör (7)', road: 'A1' });
});
