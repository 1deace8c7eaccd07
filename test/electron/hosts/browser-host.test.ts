import { mkdirSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { startBrowserHost } from '../../../electron/hosts/browser/browser-host.ts';
import { scratchFolder } from '../../support/scratch.ts';

const api = {
  fetch: () => new Response('<script>from a supplier</script>', { headers: { 'content-type': 'text/html' } }),
};

async function host() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'renderer/assets'), { recursive: true });
  writeFileSync(join(folder, 'renderer/index.html'), 'the page');
  writeFileSync(join(folder, 'renderer/assets/main.js'), 'the script');
  writeFileSync(join(folder, 'outside.txt'), 'outside');
  vi.stubEnv('DATEX_RENDERER_DIR', join(folder, 'renderer'));
  const { url, close } = await startBrowserHost(api, 0);
  onTestFinished(close);
  const { port, searchParams } = new URL(url);
  const token = searchParams.get('token');
  // Not fetch, which would tidy the path and overrule the Host header.
  const ask = (path, headers = {}) =>
    new Promise((resolve, reject) => {
      const answered = async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: await text(response) });
      get({ host: '127.0.0.1', port, path, headers }, answered).on('error', reject);
    });
  return { ask, port, token, signed: { authorization: `Bearer ${token}` } };
}

afterEach(() => vi.unstubAllEnvs());

describe('the browser host', () => {
  it('refuses every request without its token', async () => {
    const { ask, port } = await host();
    for (const path of ['/', '/assets/main.js', '/api/suppliers', '/?token=', '/?token=wrong']) {
      expect((await ask(path)).status).toBe(401);
    }
    expect((await ask('/api/suppliers', { authorization: 'Bearer wrong' })).status).toBe(401);
    const refused = await ask('/api/suppliers', { cookie: `datex-viewer-${port}=wrong` });
    expect(JSON.parse(refused.body).error).toContain('Open the address');
  });

  it('takes the token from the address, as a bearer, and from the strict cookie that the first page sets', async () => {
    const { ask, port, token, signed } = await host();
    const first = await ask(`/?token=${token}`);
    expect(first.body).toBe('the page');
    expect(first.headers['set-cookie']).toEqual([`datex-viewer-${port}=${token}; Path=/; HttpOnly; SameSite=Strict`]);
    expect((await ask('/assets/main.js', { cookie: `datex-viewer-${port}=${token}` })).body).toBe('the script');
    expect((await ask('/api/suppliers', signed)).status).toBe(200);
    expect((await ask(`/api/suppliers?token=${token}`)).status).toBe(200);
  });

  it('refuses a foreign Host or Origin, token or not', async () => {
    const { ask, port, signed } = await host();
    const foreign = [
      { host: `example.org:${port}` },
      { host: `127.0.0.1.example.org:${port}` },
      { host: '127.0.0.1:1' },
      { origin: 'https://example.org' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { 'sec-fetch-site': 'same-site' },
      { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' },
    ];
    for (const headers of foreign) expect((await ask('/api/suppliers', { ...signed, ...headers })).status).toBe(403);
    const own = { host: `localhost:${port}`, origin: `http://localhost:${port}`, 'sec-fetch-site': 'same-origin' };
    expect((await ask('/api/suppliers', { ...signed, ...own })).status).toBe(200);
  });

  it('lets a link with the token open the first page', async () => {
    const { ask, token } = await host();
    expect(
      (await ask(`/?token=${token}`, { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' })).status,
    ).toBe(200);
  });

  it('allows the page only its own scripts, and an API answer none', async () => {
    const { ask, signed } = await host();
    expect((await ask('/', signed)).headers['content-security-policy']).toContain("script-src 'self';");
    expect((await ask('/api/messages/1', signed)).headers['content-security-policy']).toMatch(
      /^default-src 'none';.*sandbox$/,
    );
  });

  it('serves no file outside the built interface', async () => {
    const { ask, signed } = await host();
    for (const path of [
      '/../outside.txt',
      '/..%2Foutside.txt',
      '/assets/..%2F..%2Foutside.txt',
      '/assets/x%2F..%2F..%2F..%2Foutside.txt',
      '/assets/x%5C..%5Coutside.txt',
    ]) {
      expect((await ask(path, signed)).status).toBe(404);
    }
  });

  it('says what to do when its port is in use', async () => {
    const { port } = await host();
    await expect(startBrowserHost(api, Number(port))).rejects.toThrow(
      `Port ${port} is in use by another program. Choose`,
    );
  });
});
