import { chargingStatus, chargingTable, measuredSpeeds, siteTable } from '../e2e/support/layer-feeds.ts';
import { measureInterface } from './interface.ts';
import { withSupplier } from './processes.ts';
import { printRow } from './table.ts';

const TOWNS = ['Utrecht', 'Zwolle', 'Breda', 'Assen', 'Venlo', 'Gouda', 'Delft'];
const STATUSES = ['available', 'charging', 'charging', 'outOfOrder', 'charging', 'available', 'charging'];
const SEARCHES = ['zwolle', 'breda 12', 'e', '"Gouda 7"', 'venlo'];

/** Spread evenly over the map, which leaves the most marks to draw. */
export const sitesOf = (count, contentOf) =>
  Array.from({ length: count }, (_, number) => ({
    id: `S${number}`,
    name: `${TOWNS[number % TOWNS.length]} ${number}`,
    at: [51 + 2.4 * ((number * 0.7548777) % 1), 3.5 + 3.6 * ((number * 0.5698403) % 1)].map((degrees) =>
      degrees.toFixed(5),
    ),
    ...contentOf(number),
  }));

const LAYERS = [
  {
    label: '20,000 measurement sites',
    sites: () =>
      sitesOf(20_000, (number) => ({ speeds: [0, 7, 9].map((more) => (number % 9 ? (number % 120) + more : null)) })),
    feeds: [siteTable, measuredSpeeds],
    view: { layer: 'measurements', facet: 'Speed', choices: ['≥ 80', '50–80', 'No data'], searches: SEARCHES },
  },
  {
    label: '100,000 charging points at 25,000 sites',
    sites: () =>
      sitesOf(25_000, (number) => ({ statuses: [0, 1, 2, 3].map((step) => STATUSES[(number * (step + 1)) % 7]) })),
    feeds: [chargingTable, chargingStatus],
    view: { layer: 'charging', facet: 'Points free', choices: ['Free', 'All in use'], searches: SEARCHES },
  },
];

export async function measureLayers() {
  for (const { label, sites, feeds, view } of LAYERS) {
    await withSupplier({ source: { kind: 'push' } }, async ({ url, pushUrl }) => {
      for (const feed of feeds) {
        const body = feed(sites(), new Date().toISOString());
        const answer = await fetch(pushUrl, { method: 'POST', body });
        if (!answer.ok) throw new Error(`A push was refused: ${await answer.text()}`);
      }
      const times = await measureInterface(url, view);
      printRow(`${label}: first map and list, from choosing the layer`, times.chosen, 'ms', { atMost: 2000 });
      printRow(`${label}: the same from loading the page`, times.firstPaint, 'ms', { atMost: 2000 });
      for (const name of ['filter', 'search', 'pan']) printRow(`${label}: ${name}`, times[name], 'ms', { atMost: 150 });
    });
  }
}
