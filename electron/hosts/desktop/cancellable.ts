import { CANCEL_PATH, REQUEST_ID_HEADER } from '../../../shared/contract/cancel-request.ts';
import type { Responder } from '../../platform/network/loopback-server.ts';

/** A cancellation can overtake its request, so it is remembered for this long. */
const REMEMBER_MS = 10_000;

/** Aborts the signal of a request that the page cancels. `cancelAll` is for a page that has gone. */
export function cancellable(site: Responder): Responder & { cancelAll(): void } {
  const controllers = new Map<string, AbortController>();
  return {
    cancelAll() {
      for (const controller of controllers.values()) controller.abort();
    },
    async fetch(request) {
      const id = request.headers.get(REQUEST_ID_HEADER);
      if (!id) return site.fetch(request);
      const controller = controllers.get(id) ?? new AbortController();
      controllers.set(id, controller);
      if (new URL(request.url).pathname === CANCEL_PATH) {
        controller.abort();
        setTimeout(() => controllers.delete(id), REMEMBER_MS).unref();
        return new Response(null, { status: 204 });
      }
      try {
        return await site.fetch(new Request(request, { signal: controller.signal }));
      } finally {
        controllers.delete(id);
      }
    },
  };
}
