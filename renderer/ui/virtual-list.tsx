import { useVirtualizer } from '@tanstack/react-virtual';
import {
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useId,
  useMemo,
  useRef,
} from 'react';

type Key = string | number;

interface VirtualListProps<Item> {
  label: string;
  items: readonly Item[];
  keyOf(item: Item): Key;
  rowHeight: number;
  /** The row that the keyboard moves from. It is scrolled into sight when it changes. */
  selectedKey?: Key | null;
  /** For a selection of several rows, which `onSelect` can build from its modifiers. */
  isSelected?(item: Item): boolean;
  onSelect(item: Item, modifiers: { range: boolean; toggle: boolean }): void;
  /** Enter, or a double click. */
  onActivate?(item: Item): void;
  /** The last rows have come into sight. */
  onEndReached?(): void;
  className?: string;
  /** A row's content, laid out as a flex row. It may hold no button or link. */
  children(item: Item, index: number): ReactNode;
}

function indexAfterKey(key: string, index: number, page: number): number | undefined {
  const moves: Record<string, number> = {
    ArrowDown: index + 1,
    ArrowUp: index - 1,
    PageDown: index + page,
    PageUp: index - page,
    Home: 0,
    End: Number.POSITIVE_INFINITY,
  };
  return moves[key];
}

/** A list box of any length that renders only the rows in sight. It fills the rest of a `.pane`. */
export function VirtualList<Item>(props: VirtualListProps<Item>): ReactElement {
  const { label, items, keyOf, rowHeight, selectedKey, isSelected, onSelect, onActivate, onEndReached } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 6,
  });
  const rows = virtualizer.getVirtualItems();
  const current = useMemo(
    () => (selectedKey == null ? -1 : items.findIndex((item) => keyOf(item) === selectedKey)),
    [items, keyOf, selectedKey],
  );

  // Follows the selection, not its index: rows that arrive above it must not pull the list from under the user.
  const foundKey = current < 0 ? null : selectedKey;
  const reveal = useEffectEvent(() => virtualizer.scrollToIndex(current));
  useEffect(() => {
    if (foundKey != null) reveal();
  }, [foundKey]);

  const reachedLength = rows.at(-1)?.index === items.length - 1 ? items.length : 0;
  const reachEnd = useEffectEvent(() => onEndReached?.());
  useEffect(() => {
    if (reachedLength) reachEnd();
  }, [reachedLength]);

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const target = indexAfterKey(event.key, current, Math.floor(event.currentTarget.clientHeight / rowHeight));
    const item = items[target === undefined ? current : Math.max(0, Math.min(items.length - 1, target))];
    if (item === undefined || (target === undefined && event.key !== 'Enter')) return;
    event.preventDefault();
    if (target === undefined) onActivate?.(item);
    else onSelect(item, { range: event.shiftKey, toggle: false });
  }

  return (
    <div
      ref={scroller}
      className={`list fill ${props.className ?? ''}`}
      role="listbox"
      tabIndex={0}
      aria-label={label}
      aria-multiselectable={isSelected && true}
      aria-activedescendant={rows.some(({ index }) => index === current) ? `${id}-${current}` : undefined}
      onKeyDown={onKeyDown}
    >
      <div style={{ position: 'relative', height: virtualizer.getTotalSize() }}>
        {rows.map(({ index, start }) => {
          const item = items[index] as Item;
          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list holds the focus.
            <div
              key={keyOf(item)}
              id={`${id}-${index}`}
              className="list-row row"
              role="option"
              aria-selected={isSelected?.(item) ?? index === current}
              aria-posinset={index + 1}
              aria-setsize={items.length}
              data-current={index === current}
              style={{ height: rowHeight, transform: `translateY(${start}px)` }}
              onClick={(event) => onSelect(item, { range: event.shiftKey, toggle: event.ctrlKey || event.metaKey })}
              onDoubleClick={() => onActivate?.(item)}
            >
              {props.children(item, index)}
            </div>
          );
        })}
      </div>
    </div>
  );
}

/** Moves the focus from the search straight to the list, past the filters. */
export function moveFocusToList(event: KeyboardEvent): void {
  if (event.key !== 'ArrowDown' && event.key !== 'Enter') return;
  event.preventDefault();
  document.querySelector<HTMLElement>('main [role="listbox"]')?.focus();
}
