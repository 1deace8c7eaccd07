import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { publication, record, situation, V2 } from '../../support/feeds.ts';
import { writeFiles, xsd } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { testServices } from '../../support/workspace.ts';

const DEFINED = join(import.meta.dirname, '../../fixtures/workbench/defined.xsd');

async function workbench(schemas = DEFINED) {
  const services = await testServices({ schemas });
  const supplier = await services.suppliers.ensure('Test', { kind: 'file' });
  async function call(path, json, method = 'POST') {
    const init = json && { method, body: JSON.stringify(json), headers: { 'content-type': 'application/json' } };
    const response = await services.app.request(`/api${path}`, init);
    return response.ok ? response.json() : { status: response.status, ...(await response.json()) };
  }
  const deliver = (xml) => services.ingest.deliver(supplier, [Buffer.from(xml)], { channel: 'pull', source: 'a.xml' });
  return { ...services, supplier, call, deliver };
}

const one = publication([situation('a')]);
const misspelt = one.replace('>certain<', '>certian<');
const idsOf = (messages) => messages.map(({ id }) => id);

describe('messages', () => {
  it('are listed newest first, a page at a time, and by verdict', async () => {
    const { call, deliver } = await workbench();
    const [a, b, c] = [await deliver(one), await deliver(misspelt), await deliver(one)];
    expect(idsOf(await call('/messages?limit=2'))).toEqual([c.id, b.id]);
    expect(idsOf(await call(`/messages?limit=2&before=${b.id}`))).toEqual([a.id]);
    expect(idsOf(await call('/messages?verdict=invalid'))).toEqual([b.id]);
  });

  it('name what is wrong with a request', async () => {
    const { call, deliver } = await workbench();
    const { id } = await deliver(one);
    expect(await call('/messages/gone')).toMatchObject({
      status: 404,
      error: expect.stringContaining('not in the archive'),
    });
    expect(await call(`/messages/${id}/pages/1`)).toMatchObject({
      status: 404,
      error: 'This message has pages 0 to 0.',
    });
    expect(await call('/messages?limit=many')).toMatchObject({ status: 400, error: expect.stringContaining('limit') });
  });

  it('can be pinned, and lead to the records they carry', async () => {
    const { call, deliver } = await workbench();
    const { id } = await deliver(one);
    expect(await call(`/messages/${id}/pin`, { pinned: true }, 'PUT')).toMatchObject({ pinned: true });
    expect(await call(`/messages/${id}/record?situationId=a&recordId=a-1`)).toMatchObject({ summary: { id: 'a-1' } });
    expect(await call(`/messages/${id}/record?situationId=a&recordId=b`)).toMatchObject({ status: 404 });
  });

  it("are validated again with the supplier's present settings", async () => {
    const { call, deliver, suppliers, supplier } = await workbench();
    const { id } = await deliver(publication([situation('a', record('r', { end: '2026-01-05T07:00:00Z' }))]));
    const severity = async () =>
      (await call(`/messages/${id}/findings`)).find(({ rule }) => rule === 'validity-end-before-start').severity;
    expect(await severity()).toBe('error');
    await suppliers.save({ ...supplier, rules: { 'validity-end-before-start': 'info' } });
    expect(await call('/messages/validation', { ids: [id] })).toEqual({ validated: 1 });
    expect(await severity()).toBe('info');
  });

  it('are compared by their records, unless one is unreadable', async () => {
    const { call, deliver } = await workbench();
    const earlier = await deliver(publication(['a', 'b', 'c'].map((id) => situation(id))));
    const later = await deliver(
      publication([situation('a'), situation('b', record('b-1', { version: '2' })), situation('d')]),
    );
    const { counts, differences } = await call(`/messages/${later.id}/comparison?before=${earlier.id}`);
    expect(counts).toEqual({ added: 1, changed: 1, removed: 1, same: 1 });
    expect(differences.map(({ before, after }) => (after ?? before).id)).toEqual(['d-1', 'c-1', 'b-1']);
    const cutOff = await deliver(one.slice(0, -40));
    expect(await call(`/messages/${cutOff.id}/comparison?before=${later.id}`)).toMatchObject({ status: 409 });
  });
});

describe('the scratch pad', () => {
  it('judges text and stores nothing', async () => {
    const { call } = await workbench();
    const { verdict, findings } = await call('/messages/inspection', { xml: misspelt });
    expect(verdict).toBe('invalid');
    expect(findings).toContainEqual(expect.objectContaining({ rule: 'schema', line: 11, column: 1 }));
    expect(await call('/messages')).toEqual([]);
  });

  it.each(['ISO-8859-1', 'UTF-16'])('does not hold pasted text to its declared %s', async (encoding) => {
    const { call } = await workbench();
    const body = publication([situation('a', record('r', { comment: 'Déviation' }))]);
    const { verdict, findings } = await call('/messages/inspection', {
      xml: `<?xml version="1.0" encoding="${encoding}"?>${body}`,
    });
    expect(verdict).toBe('valid');
    expect(findings.filter(({ rule }) => rule === 'encoding' || rule === 'text-garbled')).toEqual([]);
  });
});

describe('the dictionary', () => {
  it("holds the definitions of the library's schemas", async () => {
    const { defined, terms } = await (await workbench()).call('/dictionary/2');
    expect(defined).toBe(true);
    expect(terms).toContainEqual(expect.objectContaining({ name: 'Accident', definition: 'A crash on the road.' }));
  });

  it("does not take a small profile's few definitions for the standard's", async () => {
    const types = Array.from({ length: 100 }, (_, n) => `<xs:complexType name="T${n}"/>`).join('');
    const folder = writeFiles(scratchFolder(), {
      'standard/a.xsd': xsd(V2).replace('<!--', `${types}<!--`),
      'profile/a.xsd': readFileSync(DEFINED),
    });
    expect(await (await workbench(folder)).call('/dictionary/2')).toMatchObject({ defined: false, download: 'fi-2.3' });
  });

  it('names the set to download where the library has no definitions', async () => {
    const { call } = await workbench(scratchFolder());
    const answers = await Promise.all(['1', '2', '3'].map((version) => call(`/dictionary/${version}`)));
    expect(answers.map(({ defined, download }) => [defined, download])).toEqual([
      [false, '1.0'],
      [false, 'fi-2.3'],
      [false, 'fi-3.5'],
    ]);
  });
});

describe('feed health', () => {
  it('counts every attempt and message once, however many share a millisecond', async () => {
    const { call, deliver, store, supplier } = await workbench();
    const { receivedAt } = await deliver(misspelt);
    const attempts = Array.from({ length: 1200 }, (_, n) => ({
      at: receivedAt - Math.floor(n / 7),
      ok: n % 4 > 0,
      durationMs: 20,
    }));
    await Promise.all(attempts.map((attempt) => store.attempts.add(supplier.id, attempt.at, attempt)));
    const { series, rules } = await call(`/health/${supplier.id}?from=${receivedAt - 1000}&to=${receivedAt + 1000}`);
    expect(series.availability.overall).toMatchObject({ count: 1200 });
    expect(series.responseMs.overall).toMatchObject({ count: 900 });
    expect(series.records.overall).toMatchObject({ count: 1, mean: 1 });
    expect(rules).toContainEqual(expect.objectContaining({ rule: 'schema', count: 1, messages: 1 }));
  });

  it('refuses a span that runs backwards', async () => {
    const { call, supplier } = await workbench();
    expect(await call(`/health/${supplier.id}?from=2&to=1`)).toEqual({
      status: 400,
      error: '"from" must lie before "to".',
    });
  });
});
