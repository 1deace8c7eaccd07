import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { feature } from 'topojson-client';
import { describe, expect, it } from 'vitest';
import world from 'world-atlas/countries-50m.json' with { type: 'json' };
import { loadLocationTables } from '../../../electron/reference/locations/library.ts';
import { children, descendant, textOf } from '../../../shared/document/element.ts';
import { parseXml } from '../../../shared/document/parse.ts';
import { distance } from '../../../shared/locations/geometry.ts';
import { readPredefinedLocations } from '../../../shared/publications/predefined-locations/type.ts';
import { readSituation } from '../../../shared/publications/situations/reading/situation.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';

function publicationIn(file) {
  const bytes = readFileSync(corpus('feeds', file));
  const root = parseXml(String(file.endsWith('.gz') ? gunzipSync(bytes) : bytes));
  return descendant(root, 'payloadPublication') ?? descendant(root, 'payload') ?? root;
}

function recordsIn(file, knownLocations = undefined) {
  const publication = publicationIn(`situations/${file}`);
  const country = textOf(publication, 'publicationCreator', 'country')?.toLowerCase();
  return children(publication, 'situation').flatMap((situation) =>
    readSituation(situation, { country }, knownLocations),
  );
}

const positionsOf = (geometry) =>
  geometry.geometries?.flatMap(positionsOf) ??
  JSON.stringify(geometry.coordinates)
    .match(/\[[^[\]]+\]/g)
    .map((pair) => JSON.parse(pair));

const BORDER_METRES = 15_000;

/** Inside Natural Earth's outline of the country, or close to it. */
function isInCountry(code) {
  const name = new Intl.DisplayNames('en', { type: 'region' }).of(code.toUpperCase());
  const { type, coordinates } = feature(
    world,
    world.objects.countries.geometries.find(({ properties }) => properties.name === name),
  ).geometry;
  const rings = type === 'Polygon' ? coordinates : coordinates.flat();
  const edges = rings.flatMap((ring) => ring.slice(1).map((corner, index) => [ring[index], corner]));
  return ([x, y]) => {
    const crossed = edges.filter(
      ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]),
    );
    return crossed.length % 2 === 1 || edges.some(([corner]) => distance(corner, [x, y]) < BORDER_METRES);
  };
}

describe.skipIf(!hasCorpus)('real feeds', () => {
  it.each(hasCorpus ? readdirSync(corpus('feeds/situations')) : [])(
    '%s has every record that holds coordinates placed in its country',
    (file) => {
      const rows = readFileSync(corpus('feeds/expected.tsv'), 'utf8').split('\n');
      const [, , , , , total, withCoordinates] = rows.find((row) => row.startsWith(`situations/${file}\t`)).split('\t');
      const records = recordsIn(file);
      const placed = records.filter(({ geometry }) => geometry);
      expect([records.length, placed.length]).toEqual([Number(total), Number(withCoordinates)]);
      const positions = placed.flatMap(({ geometry, summary }) => [summary.anchor, ...positionsOf(geometry)]);
      const isAtHome = isInCountry(file.slice(0, 2));
      expect(positions.filter((position) => !isAtHome(position))).toEqual([]);
      expect(records.filter(({ geometry, summary }) => !geometry && !summary.unplaced)).toEqual([]);
    },
  );

  it("puts Norway's line in metres where its point in degrees is", () => {
    const { geometry, summary } = recordsIn('no-npra-container.xml')[1];
    expect(Math.min(...geometry.coordinates.map((point) => distance(point, summary.anchor)))).toBeLessThan(30);
  });

  it("places Finland's codes with Finland's table", async () => {
    const tables = await loadLocationTables(undefined, corpus('locations/fi-alertc-1.11.45.zip'));
    const files = ['fi-alertc-only.xml', 'fi-roadworks-v2.xml', 'fi-roadworks-v3.xml'];
    const coded = files.flatMap((file) => recordsIn(file, { tables })).filter(({ refers }) => refers);
    expect(coded).toHaveLength(5);
    for (const { geometry } of coded) expect(positionsOf(geometry).every(isInCountry('fi'))).toBe(true);
    const positionOf = (element) =>
      tables[0].locations.get(Number(descendant(element, 'specificLocation').text)).position;
    const [, line, , , point] = coded;
    expect(point.geometry.coordinates).toEqual(positionOf(point.element));
    expect(line.geometry.coordinates.at(-1)).toEqual(positionOf(line.element));
  });

  it("reads every one of England's predefined locations as a line", () => {
    const publication = publicationIn('other/gb-ha-v1-predefinedlocations.xml');
    const [set, ...members] = publication.children.flatMap((child) =>
      readPredefinedLocations(child, { country: 'gb' }),
    );
    expect(members.length).toBe(
      children(descendant(publication, 'predefinedLocationSet'), 'predefinedLocation').length,
    );
    expect(set.sites).toHaveLength(members.length);
    expect(members.filter(({ sites, names }) => sites[0].shapes.length !== 1 || !names.description)).toEqual([]);
  });
});
