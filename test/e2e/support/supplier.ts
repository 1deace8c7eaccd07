import { once } from 'node:events';
import { createServer } from 'node:http';
import { ANY_AGE } from '../../support/feeds.ts';
import { test as base } from './app.ts';

/**
 * `supplier` serves `supplier.body` on loopback. `supplier.add(body)` adds it to the app, and `supplier.send(body)` has
 * the app poll it at once.
 */
export const test = base.extend({
  supplier: async ({ app }, use) => {
    const server = createServer((_, response) =>
      response.writeHead(200, { 'content-type': 'text/xml; charset=utf-8' }).end(supplier.body),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const supplier = {
      url: `http://127.0.0.1:${server.address().port}/feed.xml`,
      body: '',
      async send(body) {
        supplier.body = body;
        await app.api('/api/suppliers/poll', { method: 'POST' });
      },
      async add(body, name = 'Roads', settings = ANY_AGE) {
        supplier.body = body;
        const json = { name, source: { kind: 'http', url: supplier.url, intervalSeconds: 3600 }, ...settings };
        const { id } = (await (await app.api('/api/suppliers', { json })).json()).supplier;
        await supplier.send(body);
        return id;
      },
    };
    await use(supplier);
    server.close();
    server.closeAllConnections();
  },
});
