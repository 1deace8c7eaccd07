import { createHash, timingSafeEqual } from 'node:crypto';
import type { Context, MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';

const LOOPBACK_NAMES = ['127.0.0.1', 'localhost', '[::1]'];

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function refuse(c: Context, status: 401 | 403, error: string): Response {
  return c.req.path.startsWith('/api/') ? c.json({ error }, status) : c.text(error, status);
}

/** Another port of this machine is another program, and SameSite does not tell ports apart. */
function comesFromElsewhere(c: Context, origin: string): boolean {
  if ((c.req.header('origin') ?? origin) !== origin) return true;
  const site = c.req.header('sec-fetch-site') ?? 'none';
  const followsLink = c.req.path === '/' && c.req.header('sec-fetch-dest') === 'document';
  return site !== 'none' && site !== 'same-origin' && !followsLink;
}

/**
 * Accepts only requests with the token. The Host check stops a foreign name that resolves to loopback, the Origin check a
 * foreign page that the user's browser would send the cookie for.
 */
export function guard(token: string, port: number): MiddlewareHandler {
  const hosts = LOOPBACK_NAMES.map((name) => new URL(`http://${name}:${port}`).host);
  // Browsers share a host's cookies between its ports, and two viewers may run at once.
  const cookie = `datex-viewer-${port}`;
  const isToken = (given: string | undefined): boolean => !!given && timingSafeEqual(digest(given), digest(token));

  return async (c, next) => {
    const host = c.req.header('host')?.toLowerCase() ?? '';
    if (!hosts.includes(host)) return refuse(c, 403, `This viewer answers only as http://${hosts[0]}.`);
    if (comesFromElsewhere(c, `http://${host}`)) return refuse(c, 403, 'Requests from other sites are refused.');

    const inAddress = isToken(c.req.query('token'));
    const bearer = /^Bearer +(\S+)$/i.exec(c.req.header('authorization') ?? '')?.[1];
    if (!inAddress && !isToken(bearer) && !isToken(getCookie(c, cookie))) {
      return refuse(c, 401, 'The token is missing or out of date. Open the address that "datex-viewer serve" printed.');
    }
    await next();
    // No redirect: after a link from another site, a browser would withhold the strict cookie from it.
    if (inAddress && c.req.path === '/') setCookie(c, cookie, token, { httpOnly: true, sameSite: 'Strict', path: '/' });
  };
}
