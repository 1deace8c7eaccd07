// npm and npx run a command through a shell that passes no signal on, so "kill" on them would leave the command running.
import { readFileSync } from 'node:fs';

const GLANCE_EVERY_MS = 250;

/** @returns {string} This process's parent, and the parent's parent where Debian's shell stands in between. */
function ancestry() {
  try {
    const stat = readFileSync(`/proc/${process.ppid}/stat`, 'utf8');
    return `${process.ppid} ${/^\d+ \((?:da)?sh\) \S (\d+)/.exec(stat)?.[1]}`;
  } catch {
    return String(process.ppid);
  }
}

/**
 * Sends this process SIGTERM once the npm that runs it has ended.
 * @param {string} command Tells npm's own command from any other that has inherited its environment.
 */
export function endWithNpm(command) {
  const script = process.env.npm_lifecycle_script ?? '';
  const isInBackground = script.includes('&');
  if (!script.includes(command) || isInBackground) return;
  const atStart = ancestry();
  const timer = setInterval(() => {
    if (ancestry() === atStart) return;
    clearInterval(timer);
    process.kill(process.pid, 'SIGTERM');
  }, GLANCE_EVERY_MS).unref();
}
