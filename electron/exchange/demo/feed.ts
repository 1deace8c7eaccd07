import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { compress } from 'hono/compress';
import type { Time } from '../../../shared/base/time.ts';
import { INCIDENTS } from './incidents.ts';
import { writePublication } from './publication.ts';
import { snapshotAt } from './story.ts';
import { WORKS } from './works.ts';

export const FEED_PATH = '/demo/content.xml';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const SOAP_11 = { namespace: 'http://schemas.xmlsoap.org/soap/envelope/', type: 'text/xml; charset=utf-8' };
const SOAP_12 = { namespace: 'http://www.w3.org/2003/05/soap-envelope', type: 'application/soap+xml; charset=utf-8' };
const NOT_SOAP =
  '<soap:Fault><faultcode>soap:Client</faultcode><faultstring>The request is no SOAP envelope.</faultstring></soap:Fault>';

const envelope = (namespace: string, body: string): string =>
  `${DECLARATION}<soap:Envelope xmlns:soap="${namespace}"><soap:Body>\n${body}</soap:Body></soap:Envelope>\n`;

/** Both pull profiles at one address: a GET gives the file, a POST answers `getDatex2Data`. */
export function demoFeed(now: () => Time): Hono {
  const stories = [...INCIDENTS, ...WORKS];
  return new Hono()
    .use(compress({ encoding: 'gzip' }))
    .get(FEED_PATH, (c) => {
      const snapshot = snapshotAt(stories, now());
      const lastModified = new Date(snapshot.changedAt).toUTCString();
      c.header('last-modified', lastModified);
      if (c.req.header('if-modified-since') === lastModified) return c.body(null, 304);
      return c.body(DECLARATION + writePublication(snapshot), 200, { 'content-type': SOAP_11.type });
    })
    .post(FEED_PATH, bodyLimit({ maxSize: 64 * 1024 }), async (c) => {
      const request = await c.req.text();
      const soap = [SOAP_11, SOAP_12].find(({ namespace }) => request.includes(namespace));
      if (!soap) return c.body(envelope(SOAP_11.namespace, NOT_SOAP), 500, { 'content-type': SOAP_11.type });
      const publication = writePublication(snapshotAt(stories, now()));
      return c.body(envelope(soap.namespace, publication), 200, { 'content-type': soap.type });
    });
}
