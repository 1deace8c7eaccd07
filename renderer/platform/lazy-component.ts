import { type ComponentType, createElement, use } from 'react';

const loaders: (() => Promise<unknown>)[] = [];

/**
 * A component whose code the first map does not wait for. Unlike `lazy` it does not suspend once its code is there,
 * and so spares the 300 ms for which React keeps a fallback up.
 */
export function later<Props extends object>(load: () => Promise<ComponentType<Props>>): ComponentType<Props> {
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

/** Fetches the code of all such components, one at a time. One that fails says so when it is shown. */
export async function loadTheRest(): Promise<void> {
  for (const start of loaders.splice(0)) await start().catch(() => undefined);
}
