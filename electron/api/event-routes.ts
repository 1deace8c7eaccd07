import { Hono } from 'hono';
import type { AppEvent } from '../../shared/model/event.ts';
import type { AppEvents } from '../platform/signal.ts';
import type { Tasks } from '../platform/tasks.ts';
import { idParam } from './input.ts';

/** A burst of pushes becomes one event for each topic. */
const DEBOUNCE_MS = 100;

function eventStream(events: AppEvents): ReadableStream<Uint8Array> {
  const waiting = new Map<AppEvent['topic'], AppEvent>();
  let timer: NodeJS.Timeout | undefined;
  let stopListening = (): void => {};
  return new ReadableStream({
    start(controller) {
      function flush(): void {
        // A window that is not reading gets the latest event of each topic later.
        const isRead = (controller.desiredSize ?? 0) >= 0;
        timer = isRead ? undefined : setTimeout(flush, DEBOUNCE_MS).unref();
        if (!isRead) return;
        controller.enqueue(
          Buffer.from([...waiting.values()].map((event) => `data: ${JSON.stringify(event)}\n\n`).join('')),
        );
        waiting.clear();
      }
      controller.enqueue(Buffer.from('retry: 1000\n\n'));
      stopListening = events.listen((event) => {
        waiting.set(event.topic, event);
        timer ??= setTimeout(flush, DEBOUNCE_MS).unref();
      });
    },
    cancel() {
      stopListening();
      clearTimeout(timer);
    },
  });
}

export function eventRoutes({ events, tasks }: { events: AppEvents; tasks: Tasks }) {
  return new Hono()
    .get('/events', (c) =>
      c.body(eventStream(events), 200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }),
    )
    .get('/tasks', (c) => c.json(tasks.list()))
    .delete('/tasks/:id', idParam, (c) => {
      tasks.cancel(c.req.valid('param').id);
      return c.json({ cancelled: true });
    });
}
