import { z } from 'zod';
import type { Time } from '../base/time.ts';
import type { Problem } from './attempt.ts';

/**
 * What deliveries have shown to be wrong with a supplier's records. The lifecycle raises and clears them.
 * `held-back`: its snapshots are older than one applied before. `passed-over`: its updates are.
 * `not-stored`: a message held records that were not stored. `lost`: the archive has lost a message.
 */
export type DeliveryDoubts = Partial<Record<'held-back' | 'passed-over' | 'not-stored' | 'lost', Problem>>;

const positive = z.number().positive('Must be more than 0.');

/** When a supplier's records are in doubt. */
export const doubtSettingsSchema = z.strictObject({
  stillMinutes: positive.optional(),
  oldDays: positive.optional(),
  vanishedPercent: positive.min(10, 'Must be 10 or more.').max(100, 'Must be 100 or less.').optional(),
});

export type DoubtSettings = z.infer<typeof doubtSettingsSchema>;

/** `out-of-sync`: the connection may have missed changes. `still` and `old`: the feed seems to have stopped. */
type DoubtCause = keyof DeliveryDoubts | 'out-of-sync' | 'vanished' | 'old' | 'still';

/** A reason not to trust a supplier's records. */
export interface Doubt extends Problem {
  cause: DoubtCause;
  /** The further address that it is about. */
  address?: string;
  /** Missing where it is about the situations, or about all that the address gives. */
  layer?: string;
  /** The same for as long as this doubt lasts, also after a rebuild. */
  id: string;
  /** From when the records may have been wrong. */
  since: Time;
}

export const doubtPeriodSchema = z.object({
  id: z.string(),
  message: z.string(),
  from: z.number(),
  /** When it came to light, which may be well after `from`. */
  noticedAt: z.number().optional(),
  /** Null while it lasts. */
  to: z.number().nullable(),
});

export type DoubtPeriod = z.infer<typeof doubtPeriodSchema> & { supplierId: string };
