import { fold, termsOf } from '../../../base/text-search.ts';
import type { Entry } from './entry.ts';

/** All the words of a record, without case or accents. */
export function searchTextOf(entry: Entry): string {
  if (entry.searchText === undefined) {
    const { what, where, road, kind, type, id, situationId, impact = [], comments = [] } = entry.row.summary;
    const { alsoKinds = [], internalComments = [] } = entry.row.summary;
    // "A-7" and "A 7" are also found as "A7".
    const words = [what, where, road, road?.replace(/[\s-]/g, ''), kind, type, id, situationId];
    const texts = comments.concat(internalComments).map(({ text }) => text);
    entry.searchText = fold(words.concat(alsoKinds, impact, texts).join('\n'));
  }
  return entry.searchText;
}

export const searchFor = (query: string): ((entry: Entry) => boolean)[] =>
  termsOf(query).map((test) => (entry) => test(searchTextOf(entry)));
