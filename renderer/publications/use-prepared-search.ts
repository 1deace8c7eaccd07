import { useEffect } from 'react';

/** Builds the entries' search text while the window is idle, so that the first search is as quick as the next. */
export function usePreparedSearch<Entry>(entries: Entry[], searchTextOf: (entry: Entry) => string): void {
  useEffect(() => {
    let index = 0;
    let timer = window.setTimeout(prepare, 200);
    function prepare(): void {
      const end = performance.now() + 10;
      for (; index < entries.length && performance.now() < end; index += 200) {
        entries.slice(index, index + 200).forEach(searchTextOf);
      }
      if (index < entries.length) timer = window.setTimeout(prepare);
    }
    return () => clearTimeout(timer);
  }, [entries, searchTextOf]);
}
