import { z } from 'zod';
import type { Time } from '../../shared/base/time.ts';
import type { Problem } from '../../shared/model/attempt.ts';

const problemSchema: z.ZodType<Problem> = z.object({ message: z.string(), remedy: z.string() });

const addressStateSchema = z.object({
  /** Why the last exchange failed. */
  failure: problemSchema.optional(),
  outOfSync: problemSchema.optional(),
  lastSuccess: z.number().optional(),
  nextPoll: z.number().optional(),
  polling: z.boolean().optional(),
  pushUrl: z.string().optional(),
});

/** That of the main address, and those of the further ones. */
export const linkStateSchema = addressStateSchema.extend({
  further: z.array(addressStateSchema.extend({ name: z.string() })).optional(),
});
export type LinkState = z.infer<typeof linkStateSchema>;

export const stateAt = (state: LinkState, address: string | undefined): LinkState =>
  address === undefined ? state : (state.further?.find(({ name }) => name === address) ?? {});

/** The running connection with one supplier. It has no timer of its own: the exchange calls `tick`. */
export interface Link {
  state(): LinkState;
  tick(now: Time): void;
  /** Missing where there is nothing to poll. Never rejects: a failure shows in the state. */
  pollNow?(): Promise<void>;
  /** The computer has slept. */
  wake(): void;
  /** The user accepts the records despite the present doubts. */
  markInSync?(): void;
  close(): Promise<void>;
}
