import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import {
  type SavedView,
  savedViewSchema,
  type ViewSettings,
} from '../../shared/publications/situations/filter/saved-view.ts';
import { openJsonState } from '../platform/files/json-file.ts';
import type { AppEvents } from '../platform/signal.ts';
import { UserError } from '../platform/user-error.ts';

export interface SavedViews {
  list(): SavedView[];
  /** With an `id` it replaces that view. */
  save(settings: ViewSettings, id?: string): Promise<SavedView>;
  remove(id: string): Promise<void>;
}

const fileSchema = z.object({ views: z.array(savedViewSchema).default([]) });

function without(views: SavedView[], id: string): SavedView[] {
  if (!views.some((view) => view.id === id))
    throw new UserError('There is no such view. It may have been removed.', 404);
  return views.filter((view) => view.id !== id);
}

export function openSavedViews(dataDir: string, events: AppEvents): SavedViews {
  const file = openJsonState(join(dataDir, 'views.json'), fileSchema, () => events.emit({ topic: 'views' }));
  return {
    list: () => file.get().views,
    async save(settings, id) {
      const saved = { id: id ?? randomUUID(), ...settings };
      await file.change(({ views }) => {
        const others = id === undefined ? views : without(views, id);
        if (others.some(({ name }) => name.toLowerCase() === saved.name.toLowerCase())) {
          throw new UserError(`A view named "${saved.name}" exists already. Choose another name.`, 409);
        }
        return { views: [...others, saved].sort((a, b) => a.name.localeCompare(b.name)) };
      });
      return saved;
    },
    remove: (id) => file.change(({ views }) => ({ views: without(views, id) })),
  };
}
