import { tryOr } from '../../../shared/base/try-or.ts';
import { DEFAULT_FILTER, type Filter, filterSchema } from '../../../shared/publications/situations/filter/filter.ts';
import { currentRoute } from '../../platform/navigation.ts';

/** In the session's storage, so a reload keeps a saved view and a restart shows everything again. */
const KEY = 'saved-view-filter';

export const keptFilter = (): Filter =>
  tryOr(() => filterSchema.parse(JSON.parse(sessionStorage.getItem(KEY) ?? '{}')), DEFAULT_FILTER);

export function keepFilter(filter: Filter | undefined): void {
  if (currentRoute('situations').recording) return;
  tryOr(() => sessionStorage.setItem(KEY, JSON.stringify(filter ?? {})), undefined);
}
