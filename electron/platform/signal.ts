import type { AppEvent } from '../../shared/model/event.ts';

/** Tells any number of listeners of one kind of news. */
export interface Signal<News> {
  emit(news: News): void;
  /** Returns the function that stops listening. */
  listen(listener: (news: News) => void): () => void;
}

export type AppEvents = Signal<AppEvent>;

export function createSignal<News>(): Signal<News> {
  const listeners = new Set<(news: News) => void>();
  return {
    emit(news) {
      for (const listener of [...listeners]) listener(news);
    },
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
