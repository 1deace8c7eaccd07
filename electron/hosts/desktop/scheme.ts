import { protocol } from 'electron';
import { CANCEL_PATH, REQUEST_ID_HEADER } from '../../../shared/contract/cancel-request.ts';
import type { Responder } from '../../platform/network/loopback-server.ts';

const SCHEME = 'datex';
export const START_PAGE = `${SCHEME}://viewer/`;

/** By prefix, because Node gives an address with a custom scheme no origin. */
export const isOwnAddress = (url: string): boolean => url.startsWith(START_PAGE);

export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
}

/** A cancellation can overtake its request, so it is remembered for this long. */
const REMEMBER_MS = 10_000;

/** Aborts the signal of a request that the page cancels. `cancelAll` is for a page that has gone. */
function cancellable(site: Responder): Responder & { cancelAll(): void } {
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

function readableFrom(reader: ReadableStreamDefaultReader<Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await reader.read();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

/**
 * Mounts the site without a port. Electron does not reliably cancel a response that its page has left, so an event
 * stream is ended here: by the next one, or by the function returned, which is for a page that has gone.
 */
export function serveOnScheme(site: Responder): () => void {
  let events: ReadableStreamDefaultReader<Uint8Array> | undefined;
  const endEvents = (): void => void events?.cancel().catch(() => undefined);
  const requests = cancellable(site);

  protocol.handle(SCHEME, async (request) => {
    if (!isOwnAddress(request.url)) return new Response(null, { status: 404 });
    if (new URL(request.url).pathname === '/') requests.cancelAll();
    const response = await requests.fetch(request);
    if (!response.body || !response.headers.get('content-type')?.startsWith('text/event-stream')) return response;
    endEvents();
    events = response.body.getReader();
    return new Response(readableFrom(events), response);
  });
  return () => {
    endEvents();
    requests.cancelAll();
  };
}
