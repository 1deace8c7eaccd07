import { pipeline } from 'node:stream/promises';
import { Command, Option } from 'commander';
import type { Geometry } from 'geojson';
import type { Time } from '../../../shared/base/time.ts';
import type { RecordRow } from '../../../shared/model/record.ts';
import type { Layer } from '../../../shared/publications/layer.ts';
import { LAYERS } from '../../../shared/publications/registry.ts';
import type { Workspace } from '../../app/workspace.ts';
import { addWorkspaceOptions, namedSupplier, time, type WorkspaceOptions, withWorkspace } from './options.ts';

const FORMATS = ['text', 'json', 'geojson', 'csv', 'csv-semicolon'] as const;

interface ListOptions extends WorkspaceOptions {
  layer: string;
  supplier?: string;
  all?: true;
  asOf?: Time;
  format: (typeof FORMATS)[number];
}

const EXAMPLES = `
Examples:
  datex-viewer list --supplier ndw
  datex-viewer list --all --format csv > records.csv
  datex-viewer list --as-of 2026-03-14T07:40:00+01:00 --format geojson
  datex-viewer list --layer parking --format json`;

interface Listing {
  rows: AsyncIterable<RecordRow[]>;
  geometry?(row: RecordRow): Geometry | null;
}

/** Places records with a table that the store has not seen, for this listing only. */
async function placedWithTable({ store, dataDir }: Workspace, rows: Listing['rows'], path: string): Promise<Listing> {
  const { loadLocationTables } = await import('../../reference/locations/library.ts');
  const tables = await loadLocationTables(dataDir, path);
  const geometries = new WeakMap<RecordRow, Geometry | null>();

  function place(row: RecordRow): RecordRow {
    const { anchor, placeNote, road } = row.summary;
    const record = anchor && road && !placeNote ? undefined : store.records.placedWith(row.revision, tables);
    if (record) geometries.set(Object.assign(row, { summary: record.summary }), record.geometry);
    return row;
  }

  async function* placed(): AsyncGenerator<RecordRow[]> {
    for await (const batch of rows) yield batch.map(place);
  }

  return { rows: placed(), geometry: (row) => geometries.get(row) ?? store.records.geometry(row.revision) };
}

async function listRecords(options: ListOptions): Promise<void> {
  const { formatRecords } = await import('../../outputs/exports/records.ts');
  const { asOf, format, locations } = options;
  await withWorkspace({ ...options, locations: undefined }, async (workspace) => {
    const supplierId = namedSupplier(workspace, options.supplier)?.id;
    const stored = workspace.store.records.rows({ supplierId, asOf, liveOnly: !options.all });
    const { rows, geometry }: Listing = locations
      ? await placedWithTable(workspace, stored, locations)
      : { rows: stored };
    const at = options.at ?? asOf ?? Date.now();
    await pipeline(formatRecords(workspace, rows, { format, at, geometry }), process.stdout, { end: false });
  });
}

async function listItems(layer: Layer, options: ListOptions): Promise<void> {
  const { formatItems } = await import('../../outputs/exports/items.ts');
  const { asOf, format } = options;
  await withWorkspace(options, async (workspace) => {
    const supplierId = namedSupplier(workspace, options.supplier)?.id;
    const items = workspace.store.items.items({ layer: layer.name, supplierId, asOf, withEnded: options.all });
    const at = options.at ?? asOf ?? Date.now();
    await pipeline(formatItems(workspace.suppliers, items, { layer, format, at }), process.stdout, { end: false });
  });
}

function list(options: ListOptions): Promise<void> {
  const layer = LAYERS.find(({ name }) => name === options.layer);
  return layer ? listItems(layer, options) : listRecords(options);
}

export const listCommand = (): Command =>
  addWorkspaceOptions(
    new Command('list')
      .description('List the stored records, or the items of another layer.')
      .addOption(
        new Option('--layer <name>', 'what to list')
          .choices(['situations', ...LAYERS.map(({ name }) => name)])
          .default('situations'),
      )
      .option('--supplier <name>', "only this supplier's")
      .option('--all', 'the ended and cancelled too')
      .option('--as-of <time>', 'what had been received by then', time)
      .addOption(new Option('--format <format>', 'the form of the list').choices(FORMATS).default('text')),
  )
    .addHelpText('after', EXAMPLES)
    .action(list);
