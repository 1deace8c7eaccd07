import type { AppEvent } from '../../shared/model/event.ts';

/** An event emitter for one type of value. */
export interface Signal<Value> {
  emit(value: Value): void;
  /** Returns the function that stops listening. */
  listen(listener: (value: Value) => void): () => void;
}

export type AppEvents = Signal<AppEvent>;

export function createSignal<Value>(): Signal<Value> {
  const listeners = new Set<(value: Value) => void>();
  return {
    emit(value) {
      for (const listener of [...listeners]) listener(value);
    },
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
