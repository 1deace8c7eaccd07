import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';

/** Answers requests, as the API's Hono app does. */
export interface Responder {
  fetch(request: Request): Response | Promise<Response>;
}

export interface LoopbackServer {
  port: number;
  close(): Promise<void>;
}

/** Port 0 takes a free one, so the responder is made once the port is known. */
export async function serveOnLoopback(
  wantedPort: number,
  responderFor: (port: number) => Responder,
): Promise<LoopbackServer> {
  // An upload is read only as fast as it is archived, so it has no time limit.
  const server = createServer({ requestTimeout: 0 });
  await once(server.listen(wantedPort, '127.0.0.1'), 'listening');
  // A connection that cannot be accepted, for want of file handles, is no reason to end the program.
  server.on('error', () => {});
  const { port } = server.address() as AddressInfo;
  const responder = responderFor(port);
  server.on(
    'request',
    getRequestListener((request) => responder.fetch(request), { overrideGlobalObjects: false }),
  );
  return {
    port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
