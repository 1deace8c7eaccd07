import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli, spawnCli } from '../../support/cli.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { startPeer } from '../../support/peers.ts';
import { messageFiles } from '../../support/publishing.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { feed } from '../../support/viewer.ts';

const newFolders = () => ['--data', scratchFolder(), '--schemas', scratchFolder()];
const textAt = async (url, init) => (await fetch(url, init)).text();

it('plays files behind a password, tells what the client does wrong, and ends cleanly', async () => {
  const paths = messageFiles([feed('A'), feed('B')]).map(({ path }) => path);
  const run = spawnCli(['publish', ...paths, '--every', '0.2', '--user', 'anna:secret', ...newFolders()]);
  const url = await run.firstLine;
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/pull\/[\w-]{22}\/content\.xml$/);
  expect((await fetch(url)).status).toBe(401);
  const headers = { authorization: `Basic ${btoa('anna:secret')}`, 'accept-encoding': 'identity' };
  await expect.poll(() => textAt(url, { headers }), { timeout: 20_000 }).toBe(feed('B'));
  run.child.kill('SIGTERM');
  expect(await run.finished).toMatchObject({ status: 0, stderr: expect.stringContaining('does not accept gzip') });
});

it("publishes a supplier's records in a view while another process polls it", async () => {
  const severe = (id) => situation(id, record(`${id}-1`, { severity: 'high' }));
  const peer = await startPeer(() => publication([severe('A'), situation('X')]));
  const folders = newFolders();
  const view = { id: 'v', name: 'Severe', filter: { severity: ['high'] } };
  writeFileSync(join(folders[1], 'views.json'), JSON.stringify({ views: [view] }));
  const poll = () => runCli(['poll', peer.url, '--supplier', 'up', ...folders]);
  await poll();
  const url = await spawnCli(['publish', '--supplier', 'up', '--view', 'severe', ...folders]).firstLine;
  const ids = async () => (await textAt(url)).match(/(?<=<situation id=")\w/g).join('');
  expect(await ids()).toBe('A');
  peer.answer = () => publication([severe('B'), situation('X')], { time: '2026-01-05T09:01:00Z' });
  expect(await poll()).toMatchObject({ status: 0 });
  await expect.poll(ids, { timeout: 20_000 }).toBe('B');
});

it('pushes updates with shifted times and keep-alives, judges the client, and takes leave', async () => {
  const client = await startPeer(() => 'OK');
  const paths = messageFiles(['AB', 'A'].map((ids) => feed(ids, { method: 'snapshot' }))).map(({ path }) => path);
  const flags = ['--every', '0.1', '--shift-times', '--updates', 'record', '--keep-alive', '0.3'];
  const run = spawnCli([
    'publish',
    ...paths,
    ...flags,
    '--push',
    client.url.replace('//', '//us:p%40ss@'),
    ...newFolders(),
  ]);
  const bodies = () => client.requests.map(({ body }) => body).join();
  await expect
    .poll(bodies, { timeout: 20_000 })
    .toMatch(/>snapshot<.*singleElementUpdate.*B-1.*<end>true.*keepAlive>true/s);
  run.child.kill('SIGTERM');
  expect(await run.finished).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('acknowledgement is not well-formed'),
  });
  expect(bodies()).toContain('deliveryBreak>true');
  expect(bodies()).not.toContain('2026-01-05T');
  expect(client.requests[0].headers.authorization).toBe(`Basic ${btoa('us:p@ss')}`);
});

it.each([
  [['a.xml', '--updates', 'record'], 'it needs --push'],
  [[], 'either files to play, or --supplier'],
  [['a.xml', '--fault', 'fire'], 'Give one of cut-off'],
  [['missing.xml'], 'no such file'],
])('refuses %j', async (words, cause) => {
  const outcome = await runCli(['publish', ...words, ...newFolders()]);
  expect(outcome).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
});
