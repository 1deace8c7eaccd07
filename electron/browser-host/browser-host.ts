import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { createSite, type Responder } from '../site.ts';
import { UserError } from '../user-error.ts';
import { guard } from './guard.ts';

export interface BrowserHost {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === 'EADDRINUSE' ? 'is in use by another program' : `cannot be used (${message})`;
    throw new UserError(`Port ${port} ${reason}. Choose another with --port, or leave it out to take a free one.`);
  }
}

/** Serves the interface and the API on loopback. Port 0 takes a free one. */
export async function startBrowserHost(api: Responder, wantedPort: number): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url');
  // An upload is read only as fast as it is archived, so it has no time limit.
  const server = createServer({ requestTimeout: 0 });
  const port = await listen(server, wantedPort);
  const site = createSite(api);
  const app = new Hono().use(guard(token, port)).all('*', (c) => site.fetch(c.req.raw));
  server.on('request', getRequestListener(app.fetch, { overrideGlobalObjects: false }));

  return {
    url: `http://127.0.0.1:${port}/?token=${token}`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
