import type { AppEvent, Task } from '../../../shared/model/event.ts';
import { createCell } from '../cell.ts';
import { api, queryClient, unwrap } from './client.ts';

const RECONNECT_MS = 2000;
/** A burst of pushes must not make the window fetch hundreds of times a second. */
const THROTTLE_MS = 150;

export const connected = createCell(true);
/** Incremented when the cached records must be fetched in full, because their changes are not enough. */
export const recordsGeneration = createCell(0);
export const runningTasks = createCell<Task[]>([]);

/** For each topic being fetched: whether another event has come meanwhile. */
const refreshing = new Map<string, boolean>();

/** Refetches one at a time. Events during a fetch cause one more fetch, and never cancel the running one. */
async function refresh(topic: string): Promise<void> {
  const busy = refreshing.has(topic);
  refreshing.set(topic, true);
  if (busy) return;
  while (refreshing.get(topic)) {
    // A fetch already under way may have read the store before the event.
    refreshing.set(topic, queryClient.isFetching({ queryKey: [topic] }) > 0);
    await queryClient.invalidateQueries({ queryKey: [topic] }, { cancelRefetch: false });
    await new Promise((resolve) => setTimeout(resolve, THROTTLE_MS));
  }
  refreshing.delete(topic);
}

function onEvent(event: AppEvent): void {
  if (event.topic === 'records-reset') recordsGeneration.set(recordsGeneration.get() + 1);
  if (event.topic === 'tasks') runningTasks.set(event.tasks);
  else void refresh(event.topic === 'records-reset' ? 'records' : event.topic);
}

/** Keeps the window live: an event invalidates the queries whose key starts with its topic. */
export function followEvents(): void {
  const source = new EventSource(api.events.$url());
  source.onmessage = ({ data }) => onEvent(JSON.parse(data));
  source.onopen = () => {
    if (!connected.get()) recordsGeneration.set(recordsGeneration.get() + 1);
    connected.set(true);
    const topics = queryClient
      .getQueryCache()
      .getAll()
      .map(({ queryKey }) => String(queryKey[0]));
    for (const topic of new Set(topics)) void refresh(topic);
    unwrap(api.tasks.$get()).then(runningTasks.set, () => connected.set(false));
  };
  // The browser would give up for good after an HTTP error.
  source.onerror = () => {
    source.close();
    connected.set(false);
    runningTasks.set([]);
    setTimeout(followEvents, RECONNECT_MS);
  };
}
