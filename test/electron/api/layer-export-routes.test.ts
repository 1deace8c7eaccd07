import { expect, it } from 'vitest';
import { flow, measured, nest, siteValues, speed } from '../../support/item-feeds.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { testServices } from '../../support/workspace.ts';

const FROST = nest('temperature/airTemperature/temperature', -3.5);
const TIME = '2026-01-05T09:00:00.000Z';

async function exporting() {
  const services = await testServices({ schemas: scratchFolder() });
  const supplier = await services.suppliers.ensure('s', { kind: 'file' });
  const xml = measured(siteValues('=1+1', [FROST, speed(-1)]), siteValues('B', [flow(0)]));
  await services.ingest.deliver(supplier, [Buffer.from(xml)], { channel: 'file', source: 'a.xml' });
  const post = (body, layer = 'measurements') =>
    services.app.request(`/api/layers/${layer}/export`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  return { post, supplierId: supplier.id };
}

it("exports a row for each value, in which a supplier's text is no formula and no data is not 0", async () => {
  const response = await (await exporting()).post({ format: 'csv-semicolon' });
  expect(response.headers.get('content-disposition')).toMatch(/measurements_.*\.csv$/);
  expect((await response.text()).split('\r\n').slice(1, -1)).toEqual([
    `s;measurements;'=1+1;;;${TIME};;;air-temperature;"-3,5";°C;${TIME};1;;;false;;;`,
    `s;measurements;'=1+1;;;${TIME};;;speed;;km/h;${TIME};2;;;false;;;`,
    `s;measurements;B;;;${TIME};;;flow;0;veh/h;${TIME};1;;;false;;;`,
  ]);
});

it('exports the given items, of the given moment, and refuses an unknown layer', async () => {
  const { post, supplierId } = await exporting();
  const features = async (body) => (await (await post({ format: 'geojson', ...body })).json()).features;
  const items = [
    [supplierId, 'B'],
    ['other', '=1+1'],
  ];
  expect(await features({ items })).toMatchObject([{ geometry: null, properties: { id: 'B', summary: { flow: 0 } } }]);
  expect([await features({ items: [] }), await features({ asOf: 1 })]).toEqual([[], []]);
  expect((await post({ format: 'csv' }, 'sings')).status).toBe(400);
});
