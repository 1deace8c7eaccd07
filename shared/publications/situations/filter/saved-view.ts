import { z } from 'zod';
import { filterSchema } from './filter.ts';

export const viewSettingsSchema = z.strictObject({
  name: z.string().trim().min(1, 'Give the view a name.').max(100),
  filter: filterSchema,
  /** Raises an alert when a record enters the view or worsens in it. */
  alert: z.boolean().default(false),
});

export const savedViewSchema = viewSettingsSchema.extend({ id: z.string() });

export type ViewSettings = z.infer<typeof viewSettingsSchema>;
export type SavedView = z.infer<typeof savedViewSchema>;
