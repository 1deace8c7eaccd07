import { setFlagsFromString } from 'node:v8';
import type { ResourceLimits } from 'node:worker_threads';

/**
 * A piece's tree dies before the next is built, so a larger young generation would only take memory. With a ceiling
 * under 2 GiB, V8 lets the old one less than double between collections, not quadruple.
 */
export const HEAP_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 1536 };

/**
 * A message's time is spread over hundreds of functions, and each thread compiles its own. With V8's defaults that
 * takes a fifth of the processor time. The flags hold for the process, and code that is loaded after them cannot come
 * from the compile cache, so they are set only once a message is large and its threads are loaded.
 */
export function tuneForLargeMessages(): void {
  setFlagsFromString(
    [
      '--invocation-count-for-turbofan=150000',
      '--max-inlined-bytecode-size-cumulative=300',
      '--heap-growing-percent=50',
      // One large situation would teach V8 to make all that is read of the others in its old generation.
      '--no-allocation-site-pretenuring',
    ].join(' '),
  );
}

/** The main thread has no `HEAP_LIMITS`, and its young generation would grow to 128 MB. Only for a process that ends soon. */
export function stopYoungGenerationsGrowing(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
}
