import { useEffect, useEffectEvent } from 'react';

/** For the list in the settings. `keys` are alternatives. */
export const SHORTCUTS: { group: string; keys: string[]; action: string }[] = [
  { group: 'Everywhere', keys: ['1 … 9'], action: 'Go to a view' },
  { group: 'Everywhere', keys: ['/'], action: 'Search in the view' },
  { group: 'Everywhere', keys: ['O'], action: 'Open files' },
  { group: 'Everywhere', keys: ['A'], action: 'Show the alerts' },
  { group: 'Everywhere', keys: ['?'], action: 'Show this list' },
  { group: 'Lists', keys: ['↑', '↓', 'Page Up', 'Page Down', 'Home', 'End'], action: 'Move the selection' },
  { group: 'Map', keys: ['↓'], action: 'Go from the search to the list' },
  { group: 'Map', keys: ['Enter'], action: 'Zoom to the selected record' },
  { group: 'Map', keys: ['Esc'], action: 'Close the details' },
  { group: 'Map', keys: ['C'], action: 'Show or close the log of changes' },
  { group: 'Map', keys: ['N'], action: 'Go to the next layer' },
  { group: 'Map', keys: ['F'], action: 'Fit the map to the records' },
  { group: 'Map', keys: ['←', '↑', '→', '↓', '+', '−'], action: 'Move and zoom the map, when it has the focus' },
  { group: 'Map', keys: ['[', ']'], action: 'Step back or ahead in time, or by a message in a recording' },
  { group: 'Map', keys: ['P'], action: 'Play or pause the past, or a recording' },
  { group: 'Map', keys: ['L'], action: 'Return to the live view' },
  { group: 'Messages', keys: ['Enter', 'Shift+Enter'], action: 'Go to the next or previous match of the search' },
];

const KEY_CONSUMERS =
  'input:not([type="checkbox"], [type="range"], [type="radio"]), textarea, select, [contenteditable], [role="dialog"], [role="menu"]';

/** Runs an action when its key is pressed by itself, outside any field, dialog or menu. Letters are in lower case. */
export function useKeys(actions: Record<string, () => void>): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    // AltGr, which many layouts need for brackets, reports as Ctrl and Alt together.
    const modified = event.metaKey || (event.ctrlKey !== event.altKey && /^\w$/.test(event.key));
    if (modified || event.defaultPrevented || (event.target as Element).closest(KEY_CONSUMERS)) return;
    const action = actions[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  });
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
}
