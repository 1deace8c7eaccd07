import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { downloadThrough } from '../../../electron/reference/schemas/download.ts';
import { hasOpenssl, newAuthority } from '../../support/certificates.ts';
import { listening, startPeer, startProxy } from '../../support/peers.ts';
import { sharedViewer } from '../../support/viewer.ts';

const system = vi.hoisted(() => ({ roots: [] }));
vi.mock('node:tls', async (original) => {
  const tls = await original();
  return { ...tls, getCACertificates: (kind) => (kind === 'system' ? system.roots : tls.getCACertificates(kind)) };
});

const viewer = sharedViewer();

describe.skipIf(!hasOpenssl)('behind a company’s proxy, whose authority is in the system’s store', () => {
  it('tiles and schemas are fetched', async () => {
    const authority = newAuthority();
    system.roots = [authority.pem.toString()];
    const peer = await startPeer(
      ({ path }) => ({ body: path, headers: { 'content-type': 'image/png' } }),
      authority.issue('server', { address: 'DNS:outside.invalid' }).pem,
    );
    const proxy = await startProxy('me:sesame');
    vi.stubEnv('https_proxy', `me:sesame@127.0.0.1:${proxy.port}`).stubEnv('no_proxy', '');
    onTestFinished(() => vi.unstubAllEnvs());
    const host = `outside.invalid:${peer.port}`;

    await viewer.services.settings.update({ baseMap: { kind: 'xyz', url: `https://${host}/{z}/{x}/{y}.png` } });
    expect(await (await viewer.services.app.request('/api/tiles/3/4/2')).text()).toBe('/3/4/2.png');
    const { bytes } = await downloadThrough(() => undefined)(`https://${host}/a.xsd`);
    expect(bytes.toString()).toBe('/a.xsd');
    expect(proxy.seen).toEqual([`CONNECT ${host}`, `CONNECT ${host}`]);
  });
});

describe('a proxy that never answers', () => {
  it.each(['https', 'http'])('is given up at the time-out of a poll over %s', async (scheme) => {
    const proxy = await listening(createServer((socket) => socket.on('error', () => {})));
    const supplier = await viewer.add({
      url: `${scheme}://127.0.0.1:${proxy.port}/`,
      proxy: proxy.url,
      timeoutSeconds: 1,
    });
    expect((await supplier.poll()).problem).toMatch(/in time/);
  });
});
