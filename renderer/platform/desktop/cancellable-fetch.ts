import { CANCEL_PATH, REQUEST_ID_HEADER } from '../../../shared/contract/cancel-request.ts';

/** A `fetch` for the desktop app, whose abort also stops the work in the main process. */
export async function cancellableFetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const signal = init?.signal;
  if (!signal) return fetch(input, init);
  const id = crypto.randomUUID();
  const headers = new Headers(init.headers);
  headers.set(REQUEST_ID_HEADER, id);
  const cancel = (): void =>
    void fetch(CANCEL_PATH, { method: 'POST', headers: { [REQUEST_ID_HEADER]: id } }).catch(() => undefined);
  signal.addEventListener('abort', cancel);
  try {
    return await fetch(input, { ...init, headers });
  } finally {
    signal.removeEventListener('abort', cancel);
  }
}
