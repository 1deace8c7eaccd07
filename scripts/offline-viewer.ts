import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { openSettings } from '../electron/config/settings-file.ts';

export interface RunningViewer {
  /** With the token. */
  url: string;
  /** Calls the API as a program would. `json` is sent as the body. */
  api(path: string, init?: RequestInit & { json?: unknown }): Promise<Response>;
  /** Gives the exit status. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** Sets up a data folder so that the viewer asks for no tile and downloads no schema. Gives the arguments for it. */
export async function offlineArguments(dataDir: string, schemas?: string): Promise<string[]> {
  await openSettings(dataDir).update({ baseMap: { kind: 'none' } });
  const noSchemas = join(dataDir, 'no-schemas');
  mkdirSync(noSchemas, { recursive: true });
  return ['--data', dataDir, '--schemas', schemas ?? noSchemas];
}

/** Runs a command that serves the viewer, and waits for its address. */
export async function startViewer(program: string, parameters: string[], cwd?: string): Promise<RunningViewer> {
  const child = spawn(program, parameters, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  let errors = '';
  child.stderr.on('data', (chunk: Buffer) => {
    errors += chunk;
  });
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), closed.then(() => [])]);
  if (typeof url !== 'string') throw new Error(`The viewer did not start.\n${errors}`);
  const authorization = `Bearer ${new URL(url).searchParams.get('token')}`;

  return {
    url,
    api: (path, { json, ...init } = {}) =>
      fetch(new URL(path, url), {
        ...(json === undefined ? {} : { method: 'POST', body: JSON.stringify(json) }),
        ...init,
        headers: {
          authorization,
          ...(json === undefined ? {} : { 'content-type': 'application/json' }),
          ...init.headers,
        },
      }),
    async stop(signal) {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}
