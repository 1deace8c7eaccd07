import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { offlineArguments, startViewer } from '../../scripts/offline-viewer.ts';
import { corpus } from '../support/corpus.ts';

export const CLI = process.env.BENCH_CLI ?? join(import.meta.dirname, '../../bin/datex-viewer.js');
export const SCHEMAS = process.env.BENCH_SCHEMAS ?? corpus('schemas');

const folder = mkdtempSync(join(tmpdir(), 'datex-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));

export const scratch = (name = randomUUID()) => join(folder, name);

/** Seconds of wall time. Any other exit status than the one expected fails the benchmark. */
export async function timed(program, parameters, expectedStatus = 0) {
  const started = performance.now();
  const child = spawn(program, parameters, { stdio: ['ignore', 'pipe', 'pipe'] });
  const [[status], output, errors] = await Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
  if (status !== expectedStatus) throw new Error(`${parameters.join(' ')} ended with ${status}.\n${errors}${output}`);
  return { seconds: (performance.now() - started) / 1000, output: output + errors };
}

function probed() {
  const file = scratch();
  const probe = new URL(`memory-probe.js?${new URLSearchParams({ file })}`, import.meta.url);
  return { start: ['--import', probe.href, CLI], memory: () => JSON.parse(readFileSync(file, 'utf8')) };
}

/** Runs a command of the built product, and adds its peak memory in bytes. */
export async function command(parameters, dataDir = scratch(), expectedStatus = 0) {
  const { start, memory } = probed();
  const all = [...start, ...parameters, '--data', dataDir, '--schemas', SCHEMAS];
  return { ...(await timed(process.execPath, all, expectedStatus)), peak: memory().peak };
}

/** Runs `serve` for the length of the work. */
export async function withViewer(dataDir, work) {
  const { start, memory } = probed();
  const viewer = await startViewer(process.execPath, [
    ...start,
    'serve',
    ...(await offlineArguments(dataDir, SCHEMAS)),
  ]);
  async function api(path, init) {
    const response = await viewer.api(`/api${path}`, init);
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json();
  }
  try {
    return await work({ url: viewer.url, api, request: viewer.api, memory });
  } finally {
    await viewer.stop();
  }
}

/** The same in a new data folder with one supplier. */
export const withSupplier = (settings, work) =>
  withViewer(scratch(), async ({ url, api, memory }) => {
    const { supplier, pushUrl } = await api('/suppliers', { json: { name: 'Generated', ...settings } });
    const poll = () => api(`/suppliers/${supplier.id}/poll`, { method: 'POST' });
    return work({ url, api, memory, poll, pushUrl });
  });

/** Runs a supplier on loopback for the length of the work. */
export async function withServer(answer, work) {
  const server = createServer((_, response) => answer(response.setHeader('content-type', 'text/xml; charset=utf-8')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await work(`http://127.0.0.1:${server.address().port}/content.xml`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
