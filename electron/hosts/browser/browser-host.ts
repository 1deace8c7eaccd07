import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { Hono } from 'hono';
import { type Responder, serveOnLoopback } from '../../platform/network/loopback-server.ts';
import { UserError } from '../../platform/user-error.ts';
import { createSite } from '../site.ts';
import { guard } from './guard.ts';

export interface BrowserHost {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

/** Serves the interface and the API on loopback. Port 0 takes a free one. */
export async function startBrowserHost(api: Responder, wantedPort: number): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url');
  const site = createSite(api);
  const guarded = (port: number): Responder =>
    new Hono().use(guard(token, port)).all('*', (c) => site.fetch(c.req.raw));
  const { port, close } = await serveOnLoopback(wantedPort, guarded).catch(
    ({ code, message }: NodeJS.ErrnoException) => {
      const reason = code === 'EADDRINUSE' ? 'is in use by another program' : `cannot be used (${message})`;
      throw new UserError(
        `Port ${wantedPort} ${reason}. Choose another with --port, or leave it out to take a free one.`,
      );
    },
  );
  return { url: `http://127.0.0.1:${port}/?token=${token}`, close };
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

export function openInBrowser(url: string): void {
  const [program = 'xdg-open', ...parameters] = OPENERS[process.platform] ?? [];
  spawn(program, [...parameters, url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address yourself.'))
    .unref();
}
