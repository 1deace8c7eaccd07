import { type ComponentType, createElement, use } from 'react';

const loaders: (() => Promise<unknown>)[] = [];

/**
 * A component that is loaded on demand, for a faster start. Unlike `lazy` it does not suspend once it is loaded,
 * and so spares the 300 ms for which React keeps a fallback up.
 */
export function lazyComponent<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
  let loaded: ComponentType<Props> | undefined;
  let loading: Promise<ComponentType<Props>> | undefined;
  function start(): Promise<ComponentType<Props>> {
    loading ??= load().then((component) => {
      loaded = component;
      return component;
    });
    return loading;
  }
  loaders.push(start);
  return (props) => createElement(loaded ?? use(start()), props);
}

/** Loads them one at a time. A failure is reported when the component is shown. */
export async function preloadLazyComponents(): Promise<void> {
  for (const start of loaders.splice(0)) await start().catch(() => undefined);
}
