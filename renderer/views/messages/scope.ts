import { plural } from '../../ui/format.ts';
import type { MessageFilter } from './queries.ts';

/** What a menu can act on: the selected messages, or all that the list shows. */
export interface Scope {
  ids: string[];
  filter: MessageFilter;
}

/** One of the two, as the API takes it. */
export type Selection = MessageFilter & { ids?: string[] };

export const narrows = (filter: MessageFilter): boolean => Object.values(filter).some(Boolean);

export const selectedLabel = (ids: string[]): string =>
  ids.length > 1 ? plural(ids.length, 'selected message') : 'This message';

export const listedLabel = (filter: MessageFilter): string =>
  narrows(filter) ? 'All that match the filters' : 'All messages';
