import { protocol } from 'electron';
import type { Responder } from '../../platform/network/loopback-server.ts';
import { cancellable } from './cancellable.ts';

const SCHEME = 'datex';
export const START_PAGE = `${SCHEME}://viewer/`;

/** By prefix, because Node gives an address with a custom scheme no origin. */
export const isOwnAddress = (url: string): boolean => url.startsWith(START_PAGE);

export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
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
