// Loaded into a measured process. It keeps the file named in its address up to date with the process's memory.
import { renameSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const path = new URL(import.meta.url).searchParams.get('file');

function write() {
  writeFileSync(
    `${path}.new`,
    JSON.stringify({ now: process.memoryUsage.rss(), peak: process.resourceUsage().maxRSS * 1024 }),
  );
  renameSync(`${path}.new`, path);
}

if (isMainThread) {
  setInterval(write, 250).unref();
  process.on('exit', write);
}
