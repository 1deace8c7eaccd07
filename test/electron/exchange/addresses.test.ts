import { describe, expect, it } from 'vitest';
import { withDates } from '../../../shared/contract/suppliers/dates.ts';
import { startPeer } from '../../support/peers.ts';
import { feed, sharedViewer } from '../../support/viewer.ts';

const viewer = sharedViewer();
const LOGIN = { auth: { kind: 'basic', user: 'ann' } };
const SECRETS = { secrets: { password: 'open-sesame' } };

async function withTwoAddresses(answers, further = {}) {
  const peer = await startPeer((request) => answers[request.path](request));
  const addresses = [{ name: 'works', url: `${peer.url}/works`, intervalSeconds: 86_400, ...further }];
  const supplier = await viewer.add({ url: `${peer.url}/main`, ...LOGIN }, { addresses, ...SECRETS });
  return { peer, supplier, state: await supplier.poll() };
}

const tagged = (ids) => (request) =>
  request.headers['if-none-match'] === ids ? { status: 304 } : { body: feed(ids), headers: { etag: ids } };

describe('a supplier with two addresses', () => {
  it('asks each with the shared login and its own validators, and logs which it was', async () => {
    const { peer, supplier } = await withTwoAddresses({ '/main': tagged('AB'), '/works': tagged('C') });
    await supplier.poll();
    expect(await supplier.live()).toBe('ABC');
    expect(peer.requests.every(({ headers }) => headers.authorization === `Basic ${btoa('ann:open-sesame')}`)).toBe(
      true,
    );
    const log = (await supplier.attempts()).map(({ address = 'main', status }) => `${address} ${status}`);
    expect(log.sort()).toEqual(['main 200', 'main 304', 'works 200', 'works 304']);
  });

  it('fails while either fails, names it, and plans each poll by its own interval', async () => {
    const answers = { '/main': tagged('A'), '/works': () => ({ status: 500, body: '' }) };
    const { supplier } = await withTwoAddresses(answers);
    await supplier.edit({ paused: false });
    const state = await supplier.poll();
    expect(state).toMatchObject({ health: 'failing', problem: expect.stringMatching(/^Address "works": .* 500/) });
    expect(state.addresses.map(({ name, health }) => [name, health])).toEqual([
      [null, 'ok'],
      ['works', 'failing'],
    ]);
    answers['/works'] = tagged('B');
    const { health, addresses } = await supplier.poll();
    expect(health).toBe('ok');
    expect(addresses[1].nextPoll - addresses[0].nextPoll).toBeGreaterThan(80_000_000);
  });

  it('goes on applying one while the other stalls in the middle of its answer', async () => {
    const peer = await startPeer(({ path }, response) =>
      path === '/main' ? feed('A') : void response.write(feed('B').slice(0, 300)),
    );
    const supplier = await viewer.add(
      { url: `${peer.url}/main` },
      { addresses: [{ name: 'slow', url: `${peer.url}/slow` }], paused: false },
    );
    await expect.poll(supplier.live, { timeout: 10_000 }).toBe('A');
    expect((await supplier.state()).addresses.map(({ health }) => health)).not.toContain('failing');
    peer.answer = ({ path }) => (path === '/main' ? feed('AC') : undefined);
    supplier.poll().catch(() => {});
    await expect.poll(supplier.live, { timeout: 10_000 }).toBe('AC');
  });

  it('is in doubt when the records of one vanish, though most of all its records stay', async () => {
    const answers = { '/main': tagged('ABCDEFGHIJKL'), '/works': tagged('UVWXYZ') };
    const { supplier } = await withTwoAddresses(answers);
    answers['/works'] = () => feed('');
    const { doubts } = await supplier.poll();
    expect(doubts).toMatchObject([
      { cause: 'vanished', address: 'works', message: expect.stringMatching(/All its 6/) },
    ]);
  });

  it('sends no credentials to an address on another server, and keeps them for its own', async () => {
    const other = await startPeer(() => feed('C'));
    const { supplier } = await withTwoAddresses({ '/main': tagged('A'), '/works': tagged('B') });
    await supplier.edit({ addresses: [{ name: 'open', url: other.url }] });
    await supplier.poll();
    expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
    expect(await supplier.live()).toBe('AC');
  });

  it('drops a stored secret that new settings would send to another server', async () => {
    const other = await startPeer(() => feed('C'));
    const { supplier } = await withTwoAddresses({ '/main': tagged('A'), '/works': tagged('B') });
    await supplier.edit({ addresses: [{ name: 'works', url: `${other.url}/?x={{password}}` }] });
    expect((await supplier.poll()).problem).toMatch(/"password" is not set/);
    expect(other.requests).toEqual([]);
  });

  it('ends what an address gave once it is removed, also when the other has nothing new', async () => {
    const { supplier } = await withTwoAddresses({ '/main': tagged('A'), '/works': tagged('B') });
    await supplier.edit({ addresses: undefined });
    await supplier.poll();
    expect(await supplier.live()).toBe('A');
  });

  it('refuses two addresses of one name', async () => {
    const address = { name: 'table', url: 'http://127.0.0.1/' };
    await expect(viewer.add({ url: address.url }, { addresses: [address, address] })).rejects.toThrow(/this name/);
  });
});

describe('a request of the user’s own', () => {
  it.each([
    ['<q key="{{key}}"/>', undefined, 'text/xml; charset=utf-8', '<q key="a&amp;&quot;b"/>'],
    ['{"key":"{{key}}"}', undefined, 'application/json', '{"key":"a&\\"b"}'],
    ['key={{key}}', undefined, 'application/x-www-form-urlencoded', 'key=a%26%22b'],
    ['{{key}}', 'text/plain', 'text/plain', 'a&"b'],
  ])('posts %s with the secret escaped for its type', async (body, contentType, type, sent) => {
    const peer = await startPeer(({ path }) =>
      path === '/' ? { status: 307, headers: { location: '/new' } } : feed('A'),
    );
    const supplier = await viewer.add({ url: peer.url, body, contentType }, { secrets: { key: 'a&"b' } });
    await supplier.poll();
    expect(peer.requests[1]).toMatchObject({ method: 'POST', body: sent, headers: { 'content-type': type } });
    expect((await supplier.attempts())[0].request.body).toBe(body);
    expect(await supplier.live()).toBe('A');
  });

  it('holds back an older snapshot although the date in its address has moved on', async () => {
    const peer = await startPeer(() => feed('A'));
    const supplier = await viewer.add({ url: `${peer.url}/{{date:YYYY}}/{{date:ss}}.xml` });
    await supplier.poll();
    expect(peer.requests[0].path).toMatch(/^\/20\d\d\/\d\d\.xml$/);
    await expect
      .poll(() => `/${new Date().toISOString().slice(17, 19)}.xml`, { timeout: 5000 })
      .not.toBe(peer.requests[0].path.slice(5));
    peer.answer = () => feed('B', { time: '2026-01-05T08:00:00Z' });
    await supplier.poll();
    expect(await supplier.live()).toBe('A');
  });

  it.each([
    ['{{date:YYYYMMDD}}', 'UTC', '20260328'],
    ['{{date:DD.MM.YY}}', 'Europe/Sofia', '29.03.26'],
    ['{{date+1d:YYYY-MM-DDTHH:mm:ssZ}}', 'Europe/Sofia', '2026-03-30T01:30:05Z'],
    ['{{date-90m:HHmm}}-{{key}}', 'UTC', '2200-{{key}}'],
  ])('fills in %s for %s', (url, zone, filled) => {
    expect(withDates({ url }, Date.parse('2026-03-28T23:30:05Z'), zone).url).toBe(filled);
  });

  it.each(['{{date:yyyyMMdd}}', '{{date-1:YYYY}}', '{{date:}}'])('refuses the date %s', async (date) => {
    await expect(viewer.add({ url: `http://127.0.0.1/${date}` })).rejects.toThrow(/Write a date like/);
  });
});
