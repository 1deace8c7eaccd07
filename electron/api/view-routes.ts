import { Hono } from 'hono';
import {
  type SavedView,
  type ViewSettings,
  viewSettingsSchema,
} from '../../shared/publications/situations/filter/saved-view.ts';
import type { Alerts } from '../outputs/alerts/alerts.ts';
import { idParam, input } from './input.ts';

export function viewRoutes({ alerts }: { alerts: Alerts }) {
  /** Answers once the view is being watched, so that every later change can raise an alert. */
  async function save(settings: ViewSettings, id?: string): Promise<SavedView> {
    const view = await alerts.views.save(settings, id);
    await alerts.settle();
    return view;
  }
  return new Hono()
    .get('/', (c) => c.json(alerts.views.list()))
    .post('/', input('json', viewSettingsSchema), async (c) => c.json(await save(c.req.valid('json')), 201))
    .put('/:id', idParam, input('json', viewSettingsSchema), async (c) =>
      c.json(await save(c.req.valid('json'), c.req.valid('param').id)),
    )
    .delete('/:id', idParam, async (c) => {
      await alerts.views.remove(c.req.valid('param').id);
      return c.body(null, 204);
    });
}
