import { createReadStream, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createGzip } from 'node:zlib';
import { corpus } from '../support/corpus.ts';
import { writeFeed, writeLocations, writeMeasurements } from './feed.ts';
import { CLI, command, SCHEMAS, scratch, timed } from './processes.ts';
import { REAL_FEEDS, writeRepeated } from './real-feeds.ts';
import { inSeconds, MB, median, printRow } from './table.ts';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);
const XSD = { 2: '2.3/DATEXIISchema_2_2_3.xsd', 3: '3.7/DATEXII_3_MessageContainer.xsd' };

export const xmllint = (version, file) => timed('xmllint', ['--noout', '--schema', join(SCHEMAS, XSD[version]), file]);

export const importInto = (dataDir, file) =>
  command(['import', file, '--supplier', 'a', '--updates', 'snapshot'], dataDir);

async function check(file) {
  const result = await command(['check', file, '--format', 'json']);
  if (!/"verdict": ?"valid"/.test(result.output)) throw new Error(`${file} was not found valid.`);
  return result;
}

function archivedBytes(dataDir) {
  const bodies = join(dataDir, 'archive/bodies');
  return readdirSync(bodies).reduce((sum, name) => sum + statSync(join(bodies, name)).size, 0);
}

/** Each round runs everything once, so that a machine that changes its pace slows all alike. */
export async function medians(round) {
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await round());
  const summary = (name) => ({
    seconds: median(rounds.map((one) => one[name].seconds)),
    peak: Math.max(...rounds.map((one) => one[name].peak)),
  });
  return Object.fromEntries(Object.keys(rounds[0]).map((name) => [name, summary(name)]));
}

export function printAgainst(base, work, { seconds, peak }, atMost, memory) {
  printRow(work, seconds / base.seconds, '× xmllint', { atMost, note: inSeconds(seconds) });
  if (memory) printRow(`${work}, peak memory`, peak / MB, 'MB', { atMost: memory });
}

async function measureDisk(label, file) {
  const dataDir = scratch();
  await importInto(dataDir, file);
  const once = archivedBytes(dataDir);
  await importInto(dataDir, file);
  const gzipped = await createReadStream(file)
    .pipe(createGzip())
    .reduce((sum, chunk) => sum + chunk.length, 0);
  printRow(`${label} disk for an archived message`, once / gzipped, '× gzip', { atMost: 1 });
  printRow(`${label} disk once it came twice`, archivedBytes(dataDir) / once, '× before', { atMost: 1 });
  rmSync(dataDir, { recursive: true });
}

/** The real feeds have targets for every row. The generated ones keep us from tuning to repetition. */
const REAL_TARGETS = { check: [0.6, 250], first: [1, 400], next: [0.3] };
const GENERATED_TARGETS = { check: [1, 400], first: [undefined, 500], next: [] };

async function measureFeed(label, version, write, targets) {
  const [small, large, next] = [scratch(), scratch(), scratch()];
  write(small, { bytes: 20 * MB });
  const situations = write(large, { bytes: 200 * MB });
  write(next, { bytes: 200 * MB, edition: 1 });
  const times = await medians(async () => {
    const dataDir = scratch();
    const round = {
      xmllint: await xmllint(version, large),
      check: await check(large),
      first: await importInto(dataDir, large),
      next: await importInto(dataDir, next),
      smallCheck: await check(small),
      smallFirst: await importInto(scratch(), small),
    };
    rmSync(dataDir, { recursive: true });
    return round;
  });
  printRow(`${label} \`xmllint --schema\`, ${situations.toLocaleString('en')} situations`, times.xmllint.seconds, 's');
  printAgainst(times.xmllint, `${label} \`check\``, times.check, ...targets.check);
  printAgainst(times.xmllint, `${label} first \`import\``, times.first, ...targets.first);
  printAgainst(times.xmllint, `${label} next snapshot, after a restart`, times.next, ...targets.next);
  printRow(`${label} \`check\`, 20 to 200 MB`, times.check.seconds / times.smallCheck.seconds, '×', { atMost: 11 });
  printRow(`${label} \`import\`, 20 to 200 MB`, times.first.seconds / times.smallFirst.seconds, '×', { atMost: 11 });
  await measureDisk(label, large);
  for (const file of [small, large, next]) rmSync(file);
}

export async function measureSituations() {
  for (const version of ['2', '3']) {
    const write = (path, options) => writeFeed(path, { version, ...options });
    await measureFeed(`Generated v${version}:`, version, write, GENERATED_TARGETS);
  }
}

export async function measureRealFeeds() {
  if (!existsSync(corpus('feeds'))) return console.log('The real feeds are not beside the clone, and are left out.');
  for (const [name, { file, version }] of Object.entries(REAL_FEEDS)) {
    await measureFeed(`${name}:`, version, (path, options) => writeRepeated(path, { file, ...options }), REAL_TARGETS);
  }
}

/** `BENCH_RELEASE` names a built clone of the release to compare with. */
export async function measureSmallFile() {
  const file = scratch();
  writeFeed(file, { version: '2', bytes: 2000 });
  const run = (cli) => timed(process.execPath, [cli, 'check', file, '--data', scratch(), '--schemas', SCHEMAS]);
  const release = process.env.BENCH_RELEASE && join(process.env.BENCH_RELEASE, 'bin/datex-viewer.js');
  const round = async () => ({ now: await run(CLI), ...(release && { release: await run(release) }) });
  await round();
  const times = await medians(round);
  printRow('`check` of a 2 kB file', times.now.seconds, 's');
  if (release) printRow('The same', times.now.seconds / times.release.seconds, '× the release', { atMost: 0.5 });
}

export async function measureOtherPublications() {
  for (const [label, write] of Object.entries({ Measurements: writeMeasurements, Locations: writeLocations })) {
    const file = scratch();
    write(file, 200 * MB);
    const base = await xmllint('2', file);
    printAgainst(base, `${label}: \`check\``, await check(file), 1, 400);
    printAgainst(base, `${label}: \`import\``, await importInto(scratch(), file), 1.5, 500);
    rmSync(file);
  }
}
