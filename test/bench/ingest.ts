import { createReadStream, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createGzip } from 'node:zlib';
import { writeFeed, writeLocations, writeMeasurements } from './feed.ts';
import { command, SCHEMAS, scratch, timed } from './processes.ts';
import { inSeconds, MB, median, printRow } from './table.ts';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);
const XSD = { 2: '2.3/DATEXIISchema_2_2_3.xsd', 3: '3.7/DATEXII_3_MessageContainer.xsd' };

export const xmllint = (version, file, ...flags) =>
  timed('xmllint', ['--noout', ...flags, '--schema', join(SCHEMAS, XSD[version]), file]);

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

async function measureVersion(version) {
  const [small, large, next] = [scratch(), scratch(), scratch()];
  writeFeed(small, { version, bytes: 20 * MB });
  const situations = writeFeed(large, { version, bytes: 200 * MB });
  writeFeed(next, { version, bytes: 200 * MB, edition: 1 });
  const times = await medians(async () => {
    const dataDir = scratch();
    const round = {
      xmllint: await xmllint(version, large),
      stream: await xmllint(version, large, '--stream'),
      check: await check(large),
      first: await importInto(dataDir, large),
      next: await importInto(dataDir, next),
      smallCheck: await check(small),
      smallFirst: await importInto(scratch(), small),
    };
    rmSync(dataDir, { recursive: true });
    return round;
  });
  const label = `v${version}:`;
  printRow(`${label} \`xmllint --schema\`, ${situations.toLocaleString('en')} situations`, times.xmllint.seconds, 's');
  printAgainst(times.xmllint, `${label} \`xmllint --stream --schema\``, times.stream);
  printAgainst(times.xmllint, `${label} \`check\``, times.check, 0.9, 400);
  printAgainst(times.xmllint, `${label} first \`import\``, times.first, 1.5, 500);
  printAgainst(times.xmllint, `${label} next snapshot, after a restart`, times.next, 0.35);
  printRow(`${label} \`check\`, 20 to 200 MB`, times.check.seconds / times.smallCheck.seconds, '×', { atMost: 11 });
  printRow(`${label} \`import\`, 20 to 200 MB`, times.first.seconds / times.smallFirst.seconds, '×', { atMost: 11 });
  await measureDisk(label, large);
  for (const file of [small, large, next]) rmSync(file);
}

export async function measureSituations() {
  for (const version of ['2', '3']) await measureVersion(version);
}

export async function measureOtherPublications() {
  for (const [label, write] of Object.entries({ Measurements: writeMeasurements, Locations: writeLocations })) {
    const file = scratch();
    write(file, 200 * MB);
    const base = await xmllint('2', file);
    printAgainst(base, `${label}: \`check\``, await check(file), 0.9, 400);
    printAgainst(base, `${label}: \`import\``, await importInto(scratch(), file), 1.5, 500);
    rmSync(file);
  }
}
