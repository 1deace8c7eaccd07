import { Hono } from 'hono';
import { z } from 'zod';
import type { AppEvent } from '../../shared/model/event.ts';
import type { Workspace } from '../app/workspace.ts';
import { input } from './input.ts';

/** A burst of pushes becomes one event for each topic. */
const GATHER_MS = 100;

function eventStream({ events }: Pick<Workspace, 'events'>): ReadableStream<Uint8Array> {
  const waiting = new Map<AppEvent['topic'], AppEvent>();
  let timer: NodeJS.Timeout | undefined;
  let stopListening = (): void => {};
  return new ReadableStream({
    start(controller) {
      function flush(): void {
        // A window that is not reading gets the news later, once.
        const isRead = (controller.desiredSize ?? 0) >= 0;
        timer = isRead ? undefined : setTimeout(flush, GATHER_MS).unref();
        if (!isRead) return;
        controller.enqueue(
          Buffer.from([...waiting.values()].map((event) => `data: ${JSON.stringify(event)}\n\n`).join('')),
        );
        waiting.clear();
      }
      controller.enqueue(Buffer.from('retry: 1000\n\n'));
      stopListening = events.listen((event) => {
        waiting.set(event.topic, event);
        timer ??= setTimeout(flush, GATHER_MS).unref();
      });
    },
    cancel() {
      stopListening();
      clearTimeout(timer);
    },
  });
}

export function eventRoutes(workspace: Pick<Workspace, 'events' | 'tasks'>) {
  return new Hono()
    .get('/events', (c) =>
      c.body(eventStream(workspace), 200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }),
    )
    .get('/tasks', (c) => c.json(workspace.tasks.list()))
    .delete('/tasks/:id', input('param', z.object({ id: z.string() })), (c) => {
      workspace.tasks.cancel(c.req.valid('param').id);
      return c.json({ cancelled: true });
    });
}
