import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli } from '../../support/cli.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { writeFiles } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const backwards = (id) => situation(id, record(`${id}-1`, { end: '2026-01-05T07:00:00Z' }));
const FILES = {
  'a.xml': publication([backwards('A')]),
  'b.xml': publication([situation('S'), backwards('B'), backwards('C')], { time: '2026-01-05T09:05:00Z' }),
  'c.xml': publication([backwards('A').replace('>certain<', '>certian<')]),
};

function commandLine() {
  const cwd = scratchFolder();
  writeFiles(cwd, FILES);
  const run = (line) => runCli([...line.split(' '), '--data', 'data', '--schemas', OWN_SCHEMA], { cwd });
  return { cwd, run };
}

it('reports on a supplier in the documented shape', async () => {
  const { run } = commandLine();
  await run('import a.xml b.xml --supplier roads');
  const { status, stdout } = await run('report --supplier roads --format json');
  const time = expect.stringMatching(/^20.*Z$/);
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { supplier: 'roads', from: time, to: time, outages: [] }]);
  expect(JSON.parse(stdout).defects[0]).toMatchObject({ rule: 'validity-end-before-start', count: 3, firstSeen: time });
  expect(await run('report --supplier roads --from 2026-02-01 --to 2026-01-01')).toMatchObject({ status: 2 });
}, 60_000);

it('fails a check with a baseline on new defects only', async () => {
  const { cwd, run } = commandLine();
  writeFileSync(join(cwd, 'known.json'), (await run('check a.xml --format json')).stdout);
  const known = await run('check b.xml --baseline known.json --format junit');
  expect([known.status, known.stdout.includes('<failure')]).toEqual([0, false]);
  const fresh = await run('check c.xml --baseline known.json');
  expect(fresh).toMatchObject({ status: 1, stdout: expect.stringMatching(/baseline: 1 new, 0 mended.*certian/s) });
}, 60_000);

it('writes the page of a sequence, and of polls, by defect', async () => {
  const { run } = commandLine();
  const sequence = await run('check a.xml b.xml --sequence --format html');
  expect(sequence.stdout).toMatch(/report: TEST.*09:00:00 to 09:05:00 UTC.*3 records in 2 messages/s);
  const peer = await startPeer(() => ({ status: 401 }));
  const polls = await run(`check ${peer.url}/feed --polls 1 --format html`);
  expect(polls).toMatchObject({ status: 1, stdout: expect.stringContaining('Your server answered 401') });
  expect(polls.stdout).not.toMatch(/XML library|settings/);
}, 60_000);
