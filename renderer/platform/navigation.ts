import { useMemo } from 'react';
import { type RouteParameters, routeTo, type ViewName } from '../../shared/contract/route.ts';
import { createCell, useCell } from './cell.ts';

const hash = createCell(location.hash);
addEventListener('hashchange', () => hash.set(location.hash));

const viewOf = (address: string): string => /^#\/(\w+)/.exec(address)?.[1] ?? 'situations';

/** Goes to an address made by `routeTo`. */
export function openRoute(address: string, { replace = false }: { replace?: boolean } = {}): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', address);
  hash.set(location.hash);
}

/**
 * Use `replace` for a selection, so that Back leaves the view instead of retracing every row. On the map it stays in the
 * recording that is shown; an address from elsewhere, such as an alert's, leads to the live picture.
 */
export function navigate<View extends ViewName>(
  view: View,
  parameters?: RouteParameters<View, string | number>,
  options?: { replace?: boolean },
): void {
  const { recording } = view === 'situations' ? currentRoute('situations') : {};
  openRoute(routeTo(view, { recording, ...parameters } as typeof parameters), options);
}

export const currentView = (): string => viewOf(hash.get());

export function useAddress(): { view: string; tab: string; address: string } {
  const address = useCell(hash);
  const view = viewOf(address);
  return { view, tab: useRoute('situations').recording ? 'recordings' : view, address };
}

const queryOf = (address: string, view: ViewName): string | undefined =>
  viewOf(address) === view ? address.split('?')[1] : undefined;

export const currentRoute = <View extends ViewName>(view: View): RouteParameters<View> =>
  Object.fromEntries(new URLSearchParams(queryOf(hash.get(), view))) as RouteParameters<View>;

/** The parameters in the address; none while it names another view. */
export function useRoute<View extends ViewName>(view: View): RouteParameters<View> {
  const query = queryOf(useCell(hash), view);
  return useMemo(() => currentRoute(view), [query]);
}
