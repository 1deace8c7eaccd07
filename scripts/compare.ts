import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';

const USAGE = `Prints how two builds differ on a folder of feeds, in verdicts, findings and listed records.

  npm run compare -- OLD_CLONE NEW_CLONE FEEDS --schemas SCHEMAS [--at TIME]

Both clones must be built. Exit status: 0 no difference, 1 differences, 2 the call is wrong.`;

type Fields = Record<string, unknown>;
/** One line of text for each thing that a build says, by feed. */
type Statements = Map<string, string[]>;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { schemas: { type: 'string' }, at: { type: 'string', default: '2026-06-22T00:00:00Z' } },
});
const [oldClone, newClone, feeds] = positionals;
if (!oldClone || !newClone || !feeds || !values.schemas) {
  console.error(USAGE);
  process.exit(2);
}
const common = ['--schemas', values.schemas, '--at', values.at];
const files = readdirSync(feeds, { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.(xml|json|gz)$/.test(name))
  .sort()
  .map((name) => join(feeds, name));

/** Exit status 1 is the data's fault, and so a result. */
function run(clone: string, dataDir: string, ...parameters: string[]): Promise<string> {
  const all = [join(clone, 'bin/datex-viewer.js'), ...parameters, '--data', dataDir, ...common];
  return new Promise((resolve, reject) => {
    execFile(process.execPath, all, { maxBuffer: 2 ** 30 }, (error, output) =>
      error && error.code !== 1 ? reject(error) : resolve(output),
    );
  });
}

const linesOf = (subject: string, fields: Fields): string[] =>
  Object.entries(fields).map(([name, value]) => `${subject} ${name}: ${JSON.stringify(value)}`);

async function statementsOf(clone: string): Promise<Statements> {
  const folder = mkdtempSync(join(tmpdir(), 'datex-compare-'));
  try {
    const statements: Statements = new Map();
    const { messages } = JSON.parse(await run(clone, folder, 'check', ...files, '--format', 'json'));
    for (const [index, { source, findings, ruleCounts, ...message }] of messages.entries()) {
      const lines = [
        ...linesOf('message', message),
        ...[...findings, ...ruleCounts].map((finding) => `finding ${JSON.stringify(finding)}`),
      ];
      statements.set(relative(feeds as string, source), lines);
      if (!message.records) continue;
      const dataDir = join(folder, String(index));
      await run(clone, dataDir, 'import', source, '--supplier', 'feed');
      const listed = JSON.parse(await run(clone, dataDir, 'list', '--all', '--format', 'json'));
      for (const { received: _, ...record } of listed) {
        lines.push(...linesOf(`record ${record.situationId}/${record.id}`, record));
      }
    }
    return statements;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The lines that `others` has less often. */
function without(lines: string[], others: string[]): string[] {
  const unmatched = Map.groupBy(others, (line) => line);
  return lines.filter((line) => unmatched.get(line)?.pop() === undefined);
}

const [before, after] = await Promise.all([statementsOf(oldClone), statementsOf(newClone)]);
let differing = 0;
for (const feed of new Set([...before.keys(), ...after.keys()])) {
  const [old = [], fresh = []] = [before.get(feed), after.get(feed)];
  const lines = [...without(old, fresh).map((line) => `- ${line}`), ...without(fresh, old).map((line) => `+ ${line}`)];
  if (!lines.length) continue;
  differing++;
  console.log([feed, ...lines, ''].join('\n'));
}
console.log(`${differing} of ${files.length} feeds differ.`);
process.exitCode = differing ? 1 : 0;
