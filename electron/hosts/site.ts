import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Context, Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import type { Responder } from '../platform/network/loopback-server.ts';
import { rendererFolder } from '../platform/resources.ts';

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // CodeMirror and Radix write style elements.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** An API answer can be a supplier's own bytes. Opened as a page, it must run nothing and load nothing. */
const DATA_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox";

const COMMON_HEADERS = {
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'cross-origin-opener-policy': 'same-origin',
};

async function builtFile(c: Context, ...path: string[]): Promise<Response> {
  const file = join(rendererFolder(), ...path);
  const content = await readFile(file).catch(() => undefined);
  if (!content && path[0] === 'index.html') return c.text('The interface is not built. Run "npm run build".', 503);
  if (!content) return c.notFound();
  return c.body(content, 200, {
    'content-type': getMimeType(file) ?? 'application/octet-stream',
    // The names of assets change with their content.
    'cache-control': path[0] === 'assets' ? 'private, max-age=31536000, immutable' : 'no-cache',
  });
}

/** The built interface and the API under one origin. Both hosts mount this. */
export function createSite(api: Responder): Responder {
  // A name without a separator or a leading dot cannot leave its folder.
  const name = ':name{[\\w-][\\w.-]*}';
  return new Hono()
    .use(async (c, next) => {
      await next();
      c.header('content-security-policy', c.req.path.startsWith('/api/') ? DATA_POLICY : PAGE_POLICY);
      for (const [header, value] of Object.entries(COMMON_HEADERS)) c.header(header, value);
    })
    .all('/api/*', (c) => api.fetch(c.req.raw))
    .get('/', (c) => builtFile(c, 'index.html'))
    .get(`/assets/${name}`, (c) => builtFile(c, 'assets', c.req.param('name')))
    .get(`/${name}`, (c) => builtFile(c, c.req.param('name')));
}
