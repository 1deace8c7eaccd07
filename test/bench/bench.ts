import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { measureOtherPublications, measureRealFeeds, measureSituations, measureSmallFile } from './ingest.ts';
import { measureItems } from './items.ts';
import { measureLayers } from './layers.ts';
import { measureDay, measureMinutes, measureMoreSites } from './measurements.ts';
import { SCHEMAS, timed } from './processes.ts';
import { measurePublishing } from './publishing.ts';
import { measureRefusals } from './refusals.ts';
import { measureManyPolls, measureNationalFeed, measurePushes } from './running.ts';
import { printHead } from './table.ts';

const PARTS = {
  real: measureRealFeeds,
  small: measureSmallFile,
  situations: measureSituations,
  others: measureOtherPublications,
  minutes: measureMinutes,
  sites: measureMoreSites,
  day: measureDay,
  items: measureItems,
  app: measureNationalFeed,
  layers: measureLayers,
  pushes: measurePushes,
  polls: measureManyPolls,
  publishing: measurePublishing,
  limits: measureRefusals,
};

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!asked.every((name) => name in PARTS)) refuse(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
if (!existsSync(SCHEMAS)) refuse('Set BENCH_SCHEMAS to a folder with the official schemas in 2.3/ and 3.7/.');
const { output } = await timed('xmllint', ['--version']).catch(() => refuse('The benchmark needs xmllint.'));

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}; Node ${process.version}; ${output.split('\n')[0]}\n`,
);
printHead();
for (const name of asked) await PARTS[name]();
