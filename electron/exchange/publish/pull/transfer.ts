import type { ServerResponse } from 'node:http';
import { finished, pipeline } from 'node:stream/promises';
import type { WireFault } from '../../../../shared/model/publishing.ts';
import { slicesOf } from '../sources/message-parts.ts';

const IDLE_MS = 120_000;

/** Sends a body as fast as the client takes it, without a copy for each client. True if all of it went. */
export async function transfer(response: ServerResponse, body: Buffer, fault?: WireFault): Promise<boolean> {
  response.setTimeout(IDLE_MS, () => response.destroy());
  if (!fault) {
    return pipeline(slicesOf(body), response).then(
      () => true,
      () => false,
    );
  }
  response.write(body.subarray(0, body.length >> 1), () => fault === 'cut-off' && response.socket?.end());
  await finished(response).catch(() => {});
  return false;
}
