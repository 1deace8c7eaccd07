import { randomUUID } from 'node:crypto';
import type { Time } from '../../shared/base/time.ts';
import type { Receipt } from '../storage/archive/receipt.ts';
import type { DeliveryTerms } from './writer/read-part.ts';
import type { CallOptions, WriterLink } from './writer-link.ts';

/** The check of a large body that runs while the body is still being archived. */
export interface ReadAlong {
  /** The writer keeps its result under this name. */
  key: string;
  clock: Time;
  /** Whether it checks what a reading of the archived message would. */
  holdsFor(receipt: Receipt): boolean;
  /** Stops it, and drops a result that was not committed. */
  end(): void;
}

/** `frames` come from the archive's file, so a slow check never holds up the download. */
export function startReadAlong(
  writer: WriterLink,
  terms: DeliveryTerms,
  frames: AsyncGenerator<Buffer>,
  { signal, onProgress }: Pick<CallOptions, 'signal' | 'onProgress'>,
): ReadAlong {
  const key = randomUUID();
  const controller = new AbortController();
  const arrival = JSON.stringify(terms.arrival);
  const nextChunk = async (): Promise<Buffer | undefined> => (await frames.next()).value;
  const options = { signal: AbortSignal.any([signal, controller.signal]), onProgress, nextChunk };
  const reading = writer.withHandle(options, (handle) => writer.call('readAlong', handle, key, terms));
  // If it fails, the commit reads the archived message.
  reading.finally(() => frames.return(undefined)).catch(() => {});
  return {
    key,
    clock: terms.clock,
    holdsFor: (receipt) => !receipt.failure && JSON.stringify(receipt.arrival) === arrival,
    end() {
      controller.abort();
      writer.call('dropReadAhead', key).catch(() => {});
    },
  };
}
