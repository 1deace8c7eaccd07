import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const CLI_MAIN = join(import.meta.dirname, '../../electron/hosts/cli/main.ts');

/** Starts the command line: the built one under `npm test`, which starts sooner, and otherwise the source. It is killed when the test ends. */
export function spawnCli(args, options = {}) {
  const child = spawn(process.execPath, ['--no-warnings', process.env.BUILT_CLI ?? CLI_MAIN, ...args], options);
  const output = { stdout: '', stderr: '' };
  const firstLine = Promise.withResolvers<string>();
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output.stdout += text;
    if (output.stdout.includes('\n')) firstLine.resolve(output.stdout.split('\n', 1)[0]);
  });
  child.stderr.setEncoding('utf8').on('data', (text) => {
    output.stderr += text;
  });
  const finished = once(child, 'close').then(([status]) => ({ status, ...output }));
  finished.then(({ stderr }) => firstLine.reject(new Error(`It ended before printing a line. ${stderr}`)));
  firstLine.promise.catch(() => {});
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await finished;
  });
  return { child, output, firstLine: firstLine.promise, finished };
}

/** Gives `{ status, stdout, stderr }`. */
export const runCli = (args, options = {}) => spawnCli(args, options).finished;
