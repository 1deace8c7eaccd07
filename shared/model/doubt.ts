import { z } from 'zod';
import type { Problem } from './attempt.ts';

/**
 * What deliveries have shown to be wrong with a supplier's records. The lifecycle raises and clears them.
 * `held-back`: its snapshots are older than one applied before. `passed-over`: its updates are.
 * `not-stored`: a message held records that were not stored. `lost`: the archive has lost a message.
 */
export type DeliveryDoubts = Partial<Record<'held-back' | 'passed-over' | 'not-stored' | 'lost', Problem>>;

/** When a supplier's records are in doubt. */
export const doubtSettingsSchema = z.strictObject({
  stillMinutes: z.number().positive().optional(),
  oldDays: z.number().positive().optional(),
  vanishedPercent: z.number().positive().max(100).optional(),
});
