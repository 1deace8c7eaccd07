import { fold, termsOf } from '../../../base/text-search.ts';
import type { Entry } from './entry.ts';
import { placeOf } from './place.ts';

function marksOf({ status, severity, placed, row: { summary } }: Entry): string {
  const marks = [
    status !== 'active' && status,
    severity !== 'unknown' && severity,
    summary.notReal && (/exercise/i.test(summary.notReal) ? 'exercise' : 'test'),
    summary.probability === 'riskOf' && 'risk',
    !placed && 'no position',
  ];
  return marks.filter(Boolean).join('\n');
}

/** All the words of a record and of its row in the list, without case or accents. */
export function searchTextOf(entry: Entry): string {
  if (entry.searchText === undefined) {
    const { what, road, kind, type, id, situationId, impact = [], comments = [] } = entry.row.summary;
    const { alsoKinds = [], internalComments = [] } = entry.row.summary;
    const words = [what, placeOf(entry.row.summary), road, entry.road, kind, type, id, situationId, marksOf(entry)];
    const texts = comments.concat(internalComments).map(({ text }) => text);
    entry.searchText = fold(words.concat(alsoKinds, impact, texts).join('\n'));
  }
  return entry.searchText;
}

export const searchFor = (query: string): ((entry: Entry) => boolean)[] =>
  termsOf(query).map((test) => (entry) => test(searchTextOf(entry)));
