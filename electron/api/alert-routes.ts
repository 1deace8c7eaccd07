import { Hono } from 'hono';
import { z } from 'zod';
import type { Alerts } from '../outputs/alerts/alerts.ts';
import { input } from './input.ts';

export function alertRoutes({ alerts }: { alerts: Alerts }) {
  return new Hono()
    .get('/', (c) => c.json(alerts.state()))
    .post('/acknowledge', input('json', z.object({ ids: z.array(z.string()).max(1000) })), async (c) => {
      await alerts.acknowledge(c.req.valid('json').ids);
      return c.json(alerts.state());
    })
    .put(
      '/suppliers/:id',
      input('param', z.object({ id: z.string().max(200) })),
      input('json', z.object({ muted: z.boolean() })),
      async (c) => {
        await alerts.mute(c.req.valid('param').id, c.req.valid('json').muted);
        return c.json(alerts.state());
      },
    );
}
