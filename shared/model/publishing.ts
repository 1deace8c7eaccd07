import { z } from 'zod';

/** The first three spoil a transfer. The others change the order in which messages are played. */
export const WIRE_FAULTS = ['cut-off', 'server-error', 'stall'] as const;
export const FAULTS = [...WIRE_FAULTS, 'repeat', 'skip', 'stale-snapshot'] as const;
export type WireFault = (typeof WIRE_FAULTS)[number];
export type Fault = (typeof FAULTS)[number];

const positive = z.number().positive('Must be more than 0.');

/** How a list of messages is played. */
export const playOptionsSchema = z.strictObject({
  everySeconds: positive.optional(),
  /** Plays by the messages' own times, this many times as fast. `everySeconds` comes first. */
  speed: positive.optional(),
  shiftTimes: z.boolean().optional(),
  /** `message` counts from 1. Default: the second, or the only one. */
  fault: z.strictObject({ name: z.enum(FAULTS), message: z.int().positive().optional() }).optional(),
});

export type PlayOptions = z.infer<typeof playOptionsSchema>;
