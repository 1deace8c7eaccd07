import { pipeline } from 'node:stream/promises';
import { Command, Option } from 'commander';
import type { Time } from '../../../shared/base/time.ts';
import { quoted } from '../../../shared/base/wording.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import type { Layer } from '../../../shared/publications/layer.ts';
import { LAYERS } from '../../../shared/publications/registry.ts';
import { UserError } from '../../platform/user-error.ts';
import { addWorkspaceOptions, namedSupplier, time, type WorkspaceOptions, withWorkspace } from './options.ts';

const FORMATS = ['json', 'csv', 'csv-semicolon'] as const;

interface SeriesOptions extends WorkspaceOptions {
  supplier: string;
  id: string;
  layer: string;
  from?: Time;
  to?: Time;
  format: (typeof FORMATS)[number];
}

const EXAMPLES = `
Examples:
  datex-viewer series --supplier ndw --id PZH01_MST_0065_00 --from 2026-03-14 --to 2026-03-15
  datex-viewer series --supplier city --layer parking --id P1 --format csv > free-spaces.csv`;

async function printSeries(options: SeriesOptions): Promise<void> {
  const { formatSeries } = await import('../../outputs/exports/items.ts');
  const { id, from, to, format } = options;
  if (from !== undefined && to !== undefined && from > to) throw new UserError('--from must not lie after --to.');
  const layer = LAYERS.find(({ name }) => name === options.layer) as Layer;
  await withWorkspace(options, async (workspace) => {
    const supplierId = (namedSupplier(workspace, options.supplier) as Supplier).id;
    const values = workspace.store.items.series({ layer: layer.name, supplierId, id, from, to });
    if (!values.length) {
      const when = (from ?? to) === undefined ? '' : ' in that time';
      console.error(`No values of ${quoted(id)} are stored${when}. "list --layer ${layer.name}" shows the ids.`);
    }
    await pipeline(formatSeries(values, { layer, format }), process.stdout, { end: false });
  });
}

export const seriesCommand = (): Command =>
  addWorkspaceOptions(
    new Command('series')
      .description("Print one item's values over time, oldest first.")
      .requiredOption('--supplier <name>', 'whose item it is')
      .requiredOption('--id <id>', "the supplier's id of the site, sign, car park or refill point")
      .addOption(
        new Option('--layer <name>', "the item's layer")
          .choices(LAYERS.map(({ name }) => name))
          .default('measurements'),
      )
      .option('--from <time>', 'only values measured or set from then on', time)
      .option('--to <time>', 'only those until then', time)
      .addOption(new Option('--format <format>', 'the form of the series').choices(FORMATS).default('json')),
  )
    .addHelpText('after', EXAMPLES)
    .action(printSeries);
