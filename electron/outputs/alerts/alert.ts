import { z } from 'zod';

export const alertSchema = z.object({
  id: z.string(),
  at: z.number(),
  cause: z.enum(['entered', 'worsened', 'supplier-failing', 'supplier-stale', 'supplier-recovered']),
  title: z.string(),
  body: z.string(),
  /** The route that opens what the alert is about. */
  hash: z.string(),
  acknowledged: z.boolean(),
  /** When the record, or the supplier's problem, was found to be over. */
  clearedAt: z.number().optional(),
});

export type Alert = z.infer<typeof alertSchema>;
export type AlertDraft = Pick<Alert, 'cause' | 'title' | 'body' | 'hash'>;
