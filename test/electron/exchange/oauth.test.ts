import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startPeer } from '../../support/peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const SECRETS = { 'client-secret': 'client s&cret', password: 'pass&word=1' };
const json = (fields, status = 200) => ({ status, body: JSON.stringify(fields) });
const formOf = ({ body }) => Object.fromEntries(new URLSearchParams(body));

/** `issue` may answer in the server's place. Only the newest token is good. */
async function connect({ auth = { clientId: 'viewer' }, fields = {}, issue = () => undefined, paths = [] } = {}) {
  const server = { count: 0, good: undefined };
  const tokens = await startPeer((request) => {
    const own = issue(request);
    if (own) return own;
    server.good = `token-number-${++server.count}`;
    return json({ access_token: server.good, token_type: 'bearer', ...fields });
  });
  const data = await startPeer(({ headers: { authorization } }) =>
    authorization === `Bearer ${server.good}` ? feed('A') : { status: 401, body: `Unknown: ${authorization}` },
  );
  const supplier = await viewer.add(
    { url: data.url, auth: { kind: 'oauth2', tokenUrl: tokens.url, ...auth } },
    { secrets: SECRETS, addresses: paths.map((name) => ({ name, url: `${data.url}/${name}` })) },
  );
  return { server, tokens, data, supplier, state: await supplier.poll() };
}

function moveClock(seconds) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + seconds * 1000, shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
}

describe('OAuth 2', () => {
  it('gets one token by client credentials for all addresses and polls', async () => {
    const { tokens, data, supplier } = await connect({ auth: { clientId: 'viewer', scope: 'a b' }, paths: ['x', 'y'] });
    expect((await supplier.poll()).problem).toBeNull();
    expect(tokens.requests.map(formOf)).toEqual([{ grant_type: 'client_credentials', scope: 'a b' }]);
    expect(tokens.requests[0].headers.authorization).toBe(`Basic ${btoa('viewer:client s&cret')}`);
    expect(data.requests).toHaveLength(6);
  });

  it('refreshes the token of a password grant shortly before it expires', async () => {
    const fields = { expires_in: '70', refresh_token: 'refresh+me' };
    const { tokens, data, supplier } = await connect({ auth: { user: 'ann@example.org' }, fields });
    moveClock(40);
    await supplier.poll();
    expect(tokens.requests.map(formOf)).toEqual([
      { grant_type: 'password', username: 'ann@example.org', password: 'pass&word=1' },
      { grant_type: 'refresh_token', refresh_token: 'refresh+me' },
    ]);
    expect(data.requests).toHaveLength(2);
  });

  it('logs in again when the token was revoked and its refresh is refused', async () => {
    const issue = (request) => formOf(request).refresh_token && json({ error: 'invalid_grant' }, 400);
    const { server, supplier } = await connect({ fields: { refresh_token: 'refresh-me', expires_in: -1 }, issue });
    server.good = undefined;
    expect((await supplier.poll()).problem).toBeNull();
    expect(server.count).toBe(2);
  });

  it('gives up when a new token is refused too, and shows no secret or token anywhere', async () => {
    const { data, tokens, supplier } = await connect({ auth: { clientId: 'viewer', user: 'ann' } });
    data.answer = ({ headers }) => ({ status: 401, body: `Unknown: ${headers.authorization}` });
    expect((await supplier.poll()).problem).toMatch(/401/);
    expect([data.requests.length, tokens.requests.length]).toEqual([3, 2]);
    const [{ id }] = await supplier.messages();
    expect(await text(viewer.services.store.messages.bytes(id))).toBe('Unknown: Bearer {{access-token}}');
    const folder = join(viewer.services.dataDir, 'suppliers');
    const settings = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
    const shown = JSON.stringify([await supplier.attempts(), await supplier.messages(), settings]);
    expect(shown).not.toMatch(/token-number|cret"|s&cret|word=1|word%3D1|dmlld2Vy/);
  });

  it('sends the client in the form to a server that takes no Basic authentication', async () => {
    const issue = (request) => !formOf(request).client_secret && json({ error: 'invalid_client' }, 401);
    const { server, tokens, supplier } = await connect({ issue });
    server.good = undefined;
    expect((await supplier.poll()).problem).toBeNull();
    expect(tokens.requests.map((request) => formOf(request).client_secret)).toEqual([
      undefined,
      'client s&cret',
      'client s&cret',
    ]);
  });

  it.each([
    [
      'a wrong password',
      json({ error: 'invalid_grant', error_description: 'Not pass&word=1' }, 400),
      /invalid_grant: Not {{password}}/,
    ],
    ['a login page', { body: '<html>Sign in</html>' }, /holds none/],
    ['null', json(null), /holds none/],
    ['a token that no header can carry', json({ access_token: 'a\r\nb' }), /holds none/],
    ['an outage', { status: 503, body: '' }, /503/],
  ])('asks once, and names the cause, when the token address answers with %s', async (_, answer, cause) => {
    const { state, tokens, data } = await connect({ auth: { clientId: 'viewer', user: 'ann' }, issue: () => answer });
    expect(state.problem).toMatch(/^No OAuth token was issued/);
    expect(state.problem).toMatch(cause);
    expect([tokens.requests.length, data.requests.length]).toEqual([1, 0]);
  });

  it('follows no redirect that would give the password to another server', async () => {
    const other = await startPeer(() => json({ access_token: 'x' }));
    const issue = () => ({ status: 307, headers: { location: other.url } });
    expect((await connect({ auth: { user: 'ann' }, issue })).state.problem).toMatch(/given a secret away/);
    expect(other.requests).toEqual([]);
  });

  it('drops the stored secrets when the token address moves to another server', async () => {
    const { supplier, data } = await connect();
    const other = await startPeer(() => json({ access_token: 'x' }));
    await supplier.edit({
      source: { kind: 'http', url: data.url, auth: { kind: 'oauth2', tokenUrl: other.url, clientId: 'viewer' } },
    });
    expect((await supplier.poll()).problem).toMatch(/"client-secret" is not set/);
  });
});
