import type { Supplier } from '../../../shared/model/supplier.ts';
import { LAST_RETRY_SECONDS } from '../poller.ts';

/** Stands in for the keep-alive of a supplier that has none. */
const DEFAULT_KEEP_ALIVE_SECONDS = 1800;

/** The longest that a supplier goes without an attempt while the viewer runs. */
export function maxAttemptGapMs({ source, addresses }: Supplier, address: string | undefined): number {
  const pulled = addresses?.find(({ name }) => name === address) ?? source;
  const seconds =
    'intervalSeconds' in pulled ? pulled.intervalSeconds : source.kind === 'push' && source.keepAliveSeconds;
  return 2 * Math.max(seconds || DEFAULT_KEEP_ALIVE_SECONDS, LAST_RETRY_SECONDS) * 1000;
}
