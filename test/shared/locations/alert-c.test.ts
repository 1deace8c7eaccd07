import { expect, it } from 'vitest';
import { readTableFiles } from '../../../electron/reference/locations/source.ts';
import { distance } from '../../../shared/locations/geometry.ts';
import { alertC, tableFiles } from '../../support/location-table.ts';
import { gml, readAt, tag } from '../../support/reading.ts';

const table = await readTableFiles(tableFiles(), 'table');
const read = (content, tables = [table]) => readAt(content, undefined, { tables });
const line = (options) => read(alertC('alertCLinear', options));
const point = (options) => read(alertC('alertCPoint', options));

it("puts a point at the table's point, with its road and name", () => {
  expect(point({ primary: 101 }).summary).toMatchObject({
    anchor: [5, 52],
    where: 'A1, Südtor (7)',
    road: 'A1',
    approximate: true,
    placeNote: undefined,
  });
});

it('reads a reference whose fields stand in the location itself', () => {
  const fields = alertC('alertCLinear', { primary: 104, secondary: 102 }).replace(/<\/?alertCLinear\b[^>]*>/g, '');
  expect(read(fields).geometry.coordinates).toHaveLength(3);
});

it('asks for no table where the code is 0', () => {
  expect(read(alertC('alertCPoint', { primary: 0 }), []).summary.unplaced).toMatch(/code 0 is a placeholder/);
});

it('measures the offset of a point back against the traffic', () => {
  const [north, south] = ['positive', 'negative'].map(
    (direction) => point({ primary: [102, 1000], direction }).summary.anchor,
  );
  expect([north[1] < 52.1, south[1] > 52.1]).toEqual([true, true]);
  expect([north, south].map((anchor) => Math.round(distance(anchor, [5, 52.1])))).toEqual([1000, 1000]);
});

it('draws a line along the chain of points, from the secondary to the primary', () => {
  const chain = [
    [5, 52.1],
    [5, 52.2],
    [5.3, 52.2],
  ];
  expect(line({ primary: 104, secondary: 102 }).geometry.coordinates).toEqual(chain);
  expect(line({ primary: 102, secondary: 104, direction: 'negative' }).geometry.coordinates).toEqual(
    chain.toReversed(),
  );
  expect(line({ primary: 102, secondary: 104, direction: 'both' }).summary.where).toBe(
    'A1, Eastgate to Mill, both directions',
  );
});

it('shortens a line by its offsets, past points of the chain too', () => {
  const { coordinates } = line({ primary: [104, 2000], secondary: [101, 15000] }).geometry;
  expect(coordinates).toHaveLength(3);
  expect([distance(coordinates[0], [5, 52]), distance(coordinates[2], [5.3, 52.2])].map(Math.round)).toEqual([
    15000, 2000,
  ]);
});

it('gives a point where the offsets meet on a road that is longer than its straight line', () => {
  expect(line({ primary: [102, 9000], secondary: [101, 9000] }).geometry).toEqual({
    type: 'Point',
    coordinates: [5, 52.05],
  });
});

it('goes round a ring in the stated direction, else the short way', () => {
  const lengths = ['positive', 'negative', 'both'].map(
    (direction) => line({ primary: 204, secondary: 201, direction }).geometry.coordinates.length,
  );
  expect(lengths).toEqual([4, 2, 2]);
});

it('draws a whole road or segment through its points, and an area around them', () => {
  expect([10, 11, 20].map((primary) => line({ primary }).geometry.coordinates.length)).toEqual([4, 2, 4]);
  const area = (primary) => read(alertC('alertCArea', { primary })).summary;
  expect(area(2)).toMatchObject({ where: 'Fen', bounds: [5, 52, 5.3, 52.2], approximate: true });
  expect(area(1).bounds).toEqual([5, 52, 6.1, 52.2]);
  expect(area(3).unplaced).toContain('no position for location 3');
});

it('says what it could not follow', () => {
  expect(point({ primary: 999 }).location.unresolved).toBe('ALERT-C table B/7 has no position for location 999.');
  expect(line({ primary: 999, secondary: 101 }).summary).toMatchObject({
    anchor: [5, 52],
    placeNote: expect.stringContaining('999'),
  });
  expect(line({ primary: 201, secondary: 101 }).summary.placeNote).toContain('the line is straight');
});

it('finds the table by any usual form of the country code', () => {
  for (const country of ['b', '11', '39', 'NL'])
    expect(point({ primary: 101, country, table: '07' }).geometry).not.toBeNull();
});

it("never uses another country's table, or another table of the country", () => {
  for (const other of [{ country: '6' }, { country: 'FI' }, { country: '' }, { table: 8 }]) {
    expect(point({ primary: 101, ...other }).summary.unplaced).toMatch(/Import table \d of country/);
  }
});

it('prefers the version named, and uses the newest other one with a note', () => {
  const moved = (version, position) => ({ ...table, version, locations: new Map([[101, { position }]]) });
  const tables = [moved('2.9', [5.9, 52]), moved('2.10', [5.1, 52]), table];
  expect(read(alertC('alertCPoint', { primary: 101 }), tables).summary.anchor).toEqual([5, 52]);
  expect(read(alertC('alertCPoint', { primary: 101, version: '3.0' }), tables).summary).toMatchObject({
    anchor: [5.1, 52],
    placeNote: 'The record names version 3.0 of the ALERT-C table; version 2.10 was used.',
  });
});

it("keeps the supplier's own line and takes only the names from the table", () => {
  const members = [gml('52 5 52.05 5.01'), alertC('alertCLinear', { primary: 102, secondary: 101 })];
  const { geometry, summary } = read(members.map((member) => tag('locationContainedInGroup', member)).join(''));
  expect(geometry.coordinates).toEqual([
    [5, 52],
    [5.01, 52.05],
  ]);
  expect(summary).toMatchObject({ where: 'A1, Südtor (7) to Mill', approximate: undefined });
});
