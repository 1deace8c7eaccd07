import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { compress } from 'hono/compress';
import type { Time } from '../../../shared/base/time.ts';
import { fault } from '../push/replies.ts';
import { envelope, SOAP, XML_DECLARATION, XML_TYPE } from '../soap.ts';
import { INCIDENTS } from './incidents.ts';
import { writePublication } from './publication.ts';
import { snapshotAt } from './scenario.ts';
import { WORKS } from './works.ts';

export const FEED_PATH = '/demo/content.xml';

/** Both pull profiles at one address: a GET gives the file, a POST answers `getDatex2Data`. */
export function demoFeed(now: () => Time): Hono {
  const scenarios = [...INCIDENTS, ...WORKS];
  return new Hono()
    .use(compress({ encoding: 'gzip' }))
    .get(FEED_PATH, (c) => {
      const snapshot = snapshotAt(scenarios, now());
      const lastModified = new Date(snapshot.changedAt).toUTCString();
      c.header('last-modified', lastModified);
      if (c.req.header('if-modified-since') === lastModified) return c.body(null, 304);
      return c.body(XML_DECLARATION + writePublication(snapshot), 200, { 'content-type': XML_TYPE });
    })
    .post(FEED_PATH, bodyLimit({ maxSize: 64 * 1024 }), async (c) => {
      const request = await c.req.text();
      const soap = (['1.1', '1.2'] as const).find((version) => request.includes(SOAP[version].namespace));
      if (!soap) {
        const { body, ...head } = fault('sender', 'The request is no SOAP envelope.', '1.1');
        return new Response(body, head);
      }
      const publication = writePublication(snapshotAt(scenarios, now()));
      return c.body(envelope(soap, `\n${publication}`), 200, { 'content-type': SOAP[soap].contentType });
    });
}
