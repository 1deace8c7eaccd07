// Preloaded into every thread. The first one to be asked for the call named in DIE_AT dies of it.
import { writeFileSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';

const listen = parentPort?.on.bind(parentPort);
if (parentPort) {
  parentPort.on = (event, listener) =>
    listen(event, (message) => {
      // birpc puts the method's name in `m`.
      if (message.m === process.env.DIE_AT && isFirst()) process.exit(1);
      return listener(message);
    });
}

function isFirst() {
  try {
    if (process.env.DIED_MARKER) writeFileSync(process.env.DIED_MARKER, '', { flag: 'wx' });
    return true;
  } catch {
    return false;
  }
}
