import { QueryClient } from '@tanstack/react-query';
import { type ClientResponse, hc } from 'hono/client';
import type { Api } from '../../../electron/app/api.ts';
import { desktop } from '../desktop/bridge.ts';
import { cancellableFetch } from '../desktop/cancellable-fetch.ts';

/** The routes below /api, such as `api.suppliers.$get()`. */
export const api = hc<Api>(`${location.protocol}//${location.host}`, { fetch: desktop && cancellableFetch }).api;

type JsonResponse = Pick<Response, 'ok' | 'status' | 'statusText'> & { json(): Promise<unknown> };
type Success<Reply> =
  Reply extends ClientResponse<infer Body, infer Status>
    ? Status extends 400 | 404 | 409 | 500
      ? never
      : Body
    : unknown;

/** The response, or an error with the API's error message. */
export async function checked<Reply extends JsonResponse>(request: Promise<Reply>): Promise<Reply> {
  const response = await request.catch((error: Error) => {
    throw error.name === 'AbortError' ? error : new Error('The viewer’s service does not answer. Is it still running?');
  });
  if (response.ok) return response;
  const body = (await response.json().catch(() => undefined)) as { error?: string } | undefined;
  throw new Error(body?.error ?? `The viewer’s service answered ${response.status} ${response.statusText}.`);
}

/** The JSON of a response, or an error with the API's error message. */
export async function unwrap<Reply extends JsonResponse>(request: Promise<Reply>): Promise<Success<Reply>> {
  const response = await checked(request);
  return (response.status === 204 ? undefined : await response.json()) as Success<Reply>;
}

/** A query stays fresh until an event arrives whose topic is the first part of its key. */
export const queryClient = new QueryClient({
  defaultOptions: {
    // The service is on this machine, so it answers even when the browser believes itself offline.
    queries: { staleTime: Number.POSITIVE_INFINITY, retry: false, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});

/** The query options for a large file that comes with the app, and so never changes. */
export const BUNDLED = { gcTime: Number.POSITIVE_INFINITY, staleTime: 'static', structuralSharing: false } as const;
