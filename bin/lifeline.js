// Loaded first in the process that the launcher starts. A launcher that is killed outright can pass on no signal, but
// its channel closes; without this the child would live on and hold its ports.
import { isMainThread } from 'node:worker_threads';

if (isMainThread && process.send) {
  const die = () => process.kill(process.pid, 'SIGKILL');
  if (!process.connected) die();
  process.on('disconnect', die);
  process.channel?.unref();
}
