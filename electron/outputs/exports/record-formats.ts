import { type Options, stringify } from 'csv-stringify/sync';
import type { ListedRecord } from '../../../shared/publications/situations/listed-record.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import { windRings } from './ring-winding.ts';

/** How to write any number of records without holding them all. */
export interface RecordFormat {
  head: string;
  record(record: ListedRecord): string;
  separator?: string;
  tail?: string;
  /** Read only for the formats that show it. */
  hasGeometry?: boolean;
}

const CSV_COLUMNS = [
  'supplier',
  'situationId',
  'id',
  'version',
  'type',
  'status',
  'severity',
  'start',
  'end',
  'comment',
  'kind',
  'what',
  'where',
  'road',
  'impact',
  'srti',
  'informationStatus',
  'versionTime',
  'received',
  'longitude',
  'latitude',
  'approximate',
  'probability',
  'statusConflict',
] satisfies (keyof ListedRecord)[];

/**
 * A spreadsheet runs a cell that starts with one of these signs, quoted or not. An apostrophe makes it text.
 * One that is set to the other delimiter starts a cell in the middle of ours.
 */
const escapeFormula = (text: string): string =>
  text.replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r])|(?<=[;,])(?=[=+\-@])/g, "'");

/** Where the decimal mark is a comma, spreadsheets expect semicolons between the cells. */
function csvFormat(delimiter: ',' | ';'): RecordFormat {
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
    head: `\uFEFF${stringify([CSV_COLUMNS], options)}`,
    record: (record) => stringify([CSV_COLUMNS.map((column) => record[column])], options),
  };
}

const toTheMinute = (time: string | null): string => time?.replace(/:\d\d\.\d+Z$/, 'Z') ?? '-';

/** The values that decide a table's column widths: every supplier's name, and the ids of the first records. */
interface Columns {
  suppliers: string[];
  ids: string[];
}

const WIDEST_COLUMN = 60;
const widest = (cells: string[]): number => Math.min(WIDEST_COLUMN, Math.max(...cells.map(({ length }) => length)));

const caveatsOf = ({ informationStatus, statusConflict, probability }: ListedRecord): (string | false | null)[] => [
  informationStatus !== 'real' && `[${informationStatus}]`,
  statusConflict && `[${statusConflict.replace('-', ' ')} by its times]`,
  probability === 'riskOf' && '[risk]',
];

function textFormat(columns: Columns): RecordFormat {
  const widths = [9, 8, 17, 17, widest(['SUPPLIER', ...columns.suppliers]), widest(['RECORD', ...columns.ids])];
  function line(cells: string[]): string {
    const padded = cells.map((cell, index) =>
      printable(cell)
        .replace(/\s+/g, ' ')
        .padEnd(widths[index] ?? 0),
    );
    return `${padded.join('  ').trimEnd()}\n`;
  }
  return {
    head: line(['STATUS', 'SEVERITY', 'START', 'END', 'SUPPLIER', 'RECORD', 'WHAT AND WHERE']),
    record: (record) => {
      const { status, severity, start, end, supplier, id, what, where } = record;
      const words = [...caveatsOf(record), what, where].filter(Boolean).join(' · ');
      return line([status, severity, toTheMinute(start), toTheMinute(end), supplier, id, words]);
    },
  };
}

export const RECORD_FORMATS = {
  text: textFormat,
  json: () => ({
    head: '[',
    record: (record) => `\n${JSON.stringify({ ...record, geometry: windRings(record.geometry) })}`,
    separator: ',',
    tail: '\n]\n',
    hasGeometry: true,
  }),
  geojson: () => ({
    head: '{"type":"FeatureCollection","features":[',
    record: ({ geometry, ...properties }) =>
      `\n${JSON.stringify({ type: 'Feature', geometry: windRings(geometry), properties })}`,
    separator: ',',
    tail: '\n]}\n',
    hasGeometry: true,
  }),
  csv: () => csvFormat(','),
  'csv-semicolon': () => csvFormat(';'),
} satisfies Record<string, (columns: Columns) => RecordFormat>;
