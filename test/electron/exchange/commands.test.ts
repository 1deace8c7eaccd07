import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import * as fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { hasOpenssl, newAuthority } from '../../support/certificates.ts';
import { runCli, spawnCli } from '../../support/cli.ts';
import { inEnvelope, point, publication, record, situation } from '../../support/feeds.ts';
import { listening, startPeer } from '../../support/peers.ts';
import { propertyOptions } from '../../support/property.ts';
import { post } from '../../support/pushes.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { feed } from '../../support/viewer.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

// Halves the time of each of the forty starts.
vi.stubEnv('NODE_COMPILE_CACHE', join(import.meta.dirname, '../../../node_modules/.cache/compiled'));

function commandLine(schemas = scratchFolder()) {
  const where = ['--data', scratchFolder(), '--schemas', schemas];
  return {
    poll: (args, options) => runCli(['poll', ...args, '--supplier', 'x', ...where], options),
    receive: (...args) => spawnCli(['receive', ...args, '--supplier', 'x', ...where]),
    check: (...args) => runCli(['check', ...args, '--format', 'json', ...where]),
    async live() {
      const { stdout } = await runCli(['list', '--format', 'json', ...where]);
      return JSON.parse(stdout).map(({ situationId }) => situationId);
    },
  };
}

const INVALID = feed('A').replace('<exchange>', '<unknown/><exchange>');

describe('--crs', () => {
  const inMetres = publication([situation('A', record('A-1', { location: point(5_402_496, 512_788) }))]);

  it('places what was imported before and after it, and refuses a system that is not known', async () => {
    const where = ['--data', scratchFolder(), '--schemas', OWN_SCHEMA];
    const file = join(scratchFolder(), 'metres.xml');
    writeFileSync(file, inMetres);
    const importing = (...more) => runCli(['import', file, '--supplier', 'x', ...where, ...more]);
    await importing();
    expect(await importing('--crs', 'EPSG:1')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('EPSG:25832'),
    });
    await importing('--crs', 'EPSG:25832');
    const [{ longitude, latitude }] = JSON.parse((await runCli(['list', '--format', 'json', ...where])).stdout);
    expect([longitude, latitude]).toEqual([expect.closeTo(9.17, 1), expect.closeTo(48.77, 1)]);
  });
});

describe('poll', () => {
  it('remembers further addresses, polls them all, and fails when one does', async () => {
    const answers = { '/main': feed('A'), '/works': feed('B'), '/token': '{"access_token":"t0ken"}' };
    const { url, requests } = await startPeer(({ path }) => answers[path]);
    const cli = commandLine();
    await cli.poll([`${url}/main`, '--oauth', `${url}/token`, '--client', 'id:se:cret']);
    await cli.poll([`${url}/works`, '--address', 'works', '--every', '3600', '--body', '<all/>']);
    expect(requests.at(-1)).toMatchObject({ body: '<all/>', headers: { authorization: 'Bearer t0ken' } });
    Object.assign(answers, { '/main': { status: 503, body: '' }, '/works': feed('C') });
    expect(await cli.poll([])).toMatchObject({ status: 1, stderr: expect.stringMatching(/Main address: .* 503/) });
    expect((await cli.live()).sort()).toEqual(['A', 'C']);
    answers['/main'] = feed('A');
    await cli.poll(['--remove-address', 'works']);
    expect(await cli.live()).toEqual(['A']);
  });

  it('applies the feed and remembers the supplier, so that its next poll is conditional', async () => {
    const { url, requests } = await startPeer(({ headers }) =>
      headers['if-none-match'] ? { status: 304 } : { body: feed('AB'), headers: { etag: '"1"' } },
    );
    const cli = commandLine();
    const first = await cli.poll([url, '--user', 'me:a:b', '--header', 'X-One: 1', '--header', 'X-Two: b: c']);
    expect(first).toMatchObject({ status: 0, stdout: expect.stringContaining('2 records, +2 ~0 −0') });
    expect(await cli.poll([url])).toMatchObject({ status: 0, stdout: expect.stringContaining('nothing new') });
    const sent = { authorization: `Basic ${btoa('me:a:b')}`, 'x-one': '1', 'x-two': 'b: c' };
    expect(requests).toMatchObject([{ headers: sent }, { headers: { ...sent, 'if-none-match': '"1"' } }]);
  });

  it('asks in the version that --soap names, and lets --updates override the message', async () => {
    const { url, requests } = await startPeer(() => inEnvelope(feed([`S${requests.length}`])));
    const cli = commandLine();
    await cli.poll([url, '--soap']);
    await cli.poll([url, '--soap=3', '--updates', 'situation']);
    expect(requests.map(({ headers }) => headers.soapaction)).toEqual([
      '"http://datex2.eu/wsdl/clientPull/2_0/getDatex2Data"',
      '"http://datex2.eu/wsdl/snapshotPull/2020/pullData"',
    ]);
    expect(await cli.live()).toEqual(['S1', 'S2']);
  });

  it.each([
    [0, 'an invalid message, which is applied', INVALID, { stdout: expect.stringMatching(/\+1 .*invalid/) }],
    [1, 'a refusal', { status: 403 }, { stdout: '', stderr: expect.stringContaining('403 Forbidden') }],
    [1, 'an unreadable message', feed('A').slice(0, 500), { stdout: '', stderr: expect.stringContaining('cut off') }],
  ])('exits %i for %s', async (status, _, answer, output) => {
    const { url } = await startPeer(() => answer);
    expect(await commandLine(OWN_SCHEMA).poll([url])).toMatchObject({ status, ...output });
  });

  it.each([
    [[], /No address is remembered/],
    [['feed.xml'], /http:\/\/ or https:\/\//],
  ])('exits 2 for the wrong call %j', async (args, stderr) => {
    expect(await commandLine().poll(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(stderr) });
  });

  it.skipIf(!hasOpenssl || process.platform !== 'linux')('trusts the system’s certificate store', async () => {
    const authority = newAuthority();
    const { url } = await startPeer(() => feed('A'), authority.issue('server').pem);
    const env = { ...process.env, SSL_CERT_FILE: authority.path };
    expect(await commandLine().poll([url], { env })).toMatchObject({ status: 0 });
  });
});

describe('check URL', () => {
  it('reports the faults on the wire beside those of the message', async () => {
    const { url } = await startPeer(() => ({ body: feed('A'), headers: { 'content-type': 'text/html' } }));
    const [message] = JSON.parse((await commandLine(OWN_SCHEMA).check(url)).stdout).messages;
    expect(message.records).toBe(1);
    expect(message.findings.map(({ rule }) => rule)).toEqual(
      expect.arrayContaining(['content-type', 'last-modified-missing']),
    );
  });
});

describe('receive', () => {
  it('prints its address first, acknowledges and reports an invalid message, and exits 0 when interrupted', async () => {
    const { child, firstLine, finished } = commandLine(OWN_SCHEMA).receive();
    expect((await post(await firstLine, INVALID)).text).toContain('acknowledge');
    child.kill('SIGINT');
    expect(await finished).toMatchObject({ status: 0, stdout: expect.stringMatching(/^http.*\n.*\+1 .*invalid/) });
  });

  it('names us in its replies', async () => {
    const { firstLine } = commandLine().receive('--reply-as', 'nl:A:B');
    expect((await post(await firstLine, feed('A'))).text).toContain('<country>nl</country><nationalIdentifier>A:B<');
  });

  it('goes on when the reader of its output has left', async () => {
    const { child, firstLine } = commandLine().receive();
    const url = await firstLine;
    child.stdout.destroy();
    for (const id of 'ABC') expect((await post(url, feed(id))).status).toBe(200);
  });

  it('exits 2 when its port is in use', async () => {
    const { port } = await listening(createServer());
    const { finished } = commandLine().receive('--port', String(port));
    expect(await finished).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(`Port ${port} on`) });
  });

  it('has applied every acknowledged push after 20 kills at random moments', { timeout: 240_000 }, async () => {
    const cli = commandLine();
    const acknowledged = [];
    let sent = 0;
    const moments = await fc.sample(fc.tuple(fc.integer({ min: 1, max: 12 }), fc.nat(15)), {
      ...propertyOptions(20),
      numRuns: 20,
    });
    for (const [pushes, delayMs] of moments) {
      const { child, firstLine, finished } = cli.receive('--port', '0');
      const url = await firstLine;
      const killAfter = acknowledged.length + pushes;
      async function send() {
        for (;;) {
          const id = `S${++sent}`;
          const reply = await post(url, feed([id])).catch(() => undefined);
          if (!reply) return;
          expect(reply.status).toBe(200);
          if (acknowledged.push(id) === killAfter) void setTimeout(delayMs).then(() => child.kill('SIGKILL'));
        }
      }
      await Promise.all([send(), send(), send(), send(), finished]);
    }
    expect(await cli.live()).toEqual(expect.arrayContaining(acknowledged));
  });
});
