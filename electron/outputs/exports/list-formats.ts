import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Options, stringify } from 'csv-stringify/sync';
import type { Geometry } from 'geojson';
import { printable } from '../../../shared/reports/formats/text.ts';
import { windRings } from './ring-winding.ts';

/** How to write any number of entries without holding them all. */
export interface ListFormat<Entry> {
  head: string;
  record(entry: Entry): string;
  separator?: string;
  tail?: string;
  /** Read only for the formats that show it. */
  hasGeometry?: boolean;
}

export const LIST_FILES = {
  geojson: { extension: 'geojson', type: 'application/geo+json' },
  json: { extension: 'json', type: 'application/json' },
  csv: { extension: 'csv', type: 'text/csv; charset=utf-8' },
  'csv-semicolon': { extension: 'csv', type: 'text/csv; charset=utf-8' },
};

const ENTRIES_PER_TURN = 200;

/** The format is chosen by the first batch, which decides the widths of a table's columns. */
export async function* formatList<Entry>(
  entries: AsyncIterable<Entry[]> | Entry[][],
  formatFor: (first: Entry[]) => ListFormat<Entry>,
): AsyncIterable<string> {
  let format: ListFormat<Entry> | undefined;
  let lead = '';
  for await (const batch of entries) {
    if (!batch.length) continue;
    if (!format) {
      format = formatFor(batch);
      yield format.head;
    }
    const { record, separator = '' } = format;
    for (let start = 0; start < batch.length; start += ENTRIES_PER_TURN) {
      yield lead +
        batch
          .slice(start, start + ENTRIES_PER_TURN)
          .map(record)
          .join(separator);
      lead = separator;
      await nextTurn();
    }
  }
  if (!format) yield formatFor([]).head;
  yield (format ?? formatFor([])).tail ?? '';
}

/**
 * A spreadsheet runs a cell that starts with one of these signs, quoted or not. An apostrophe makes it text.
 * One that is set to the other delimiter starts a cell in the middle of ours.
 */
const escapeFormula = (text: string): string =>
  text.replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r])|(?<=[;,])(?=[=+\-@])/g, "'");

/** Where the decimal mark is a comma, spreadsheets expect semicolons between the cells. */
export function csvFormat<Entry, Row>(
  delimiter: ',' | ';',
  columns: (keyof Row)[],
  rowsOf: (entry: Entry) => Row[],
): ListFormat<Entry> {
  const options: Options = {
    delimiter,
    record_delimiter: 'windows',
    quoted_match: /[\r\n\t;,]/,
    cast: {
      string: escapeFormula,
      boolean: String,
      number: (value) => (delimiter === ';' ? String(value).replace('.', ',') : String(value)),
      object: (phrases) => escapeFormula(Object.values(phrases).join(' · ')),
    },
  };
  return {
    // Without the byte-order mark Excel takes UTF-8 for the system's code page.
    head: `\uFEFF${stringify([columns], options)}`,
    record: (entry) =>
      stringify(
        rowsOf(entry).map((row) => columns.map((column) => row[column])),
        options,
      ),
  };
}

export const toTheMinute = (time: string | null): string => time?.replace(/:\d\d\.\d+Z$/, 'Z') ?? '-';

const WIDEST_COLUMN = 60;
export const widest = (cells: string[]): number =>
  Math.min(WIDEST_COLUMN, Math.max(...cells.map(({ length }) => length)));

export const textLine =
  (widths: number[]) =>
  (cells: string[]): string => {
    const padded = cells.map((cell, index) =>
      printable(cell)
        .replace(/\s+/g, ' ')
        .padEnd(widths[index] ?? 0),
    );
    return `${padded.join('  ').trimEnd()}\n`;
  };

interface Placed {
  geometry: Geometry | null;
}

export const withWoundRings = (entry: Placed): Placed => ({ ...entry, geometry: windRings(entry.geometry) });

export const jsonFormat = <Entry>(shown: (entry: Entry) => unknown): ListFormat<Entry> => ({
  head: '[',
  record: (entry) => `\n${JSON.stringify(shown(entry))}`,
  separator: ',',
  tail: '\n]\n',
  hasGeometry: true,
});

export const geojsonFormat = <Entry extends Placed>(): ListFormat<Entry> => ({
  ...jsonFormat(({ geometry, ...properties }: Entry) => ({
    type: 'Feature',
    geometry: windRings(geometry),
    properties,
  })),
  head: '{"type":"FeatureCollection","features":[',
  tail: '\n]}\n',
});
