import type { Defined, Dictionary, Term } from './dictionary.ts';

export const ENTRY_KINDS = ['class', 'attribute', 'enumeration', 'value', 'data type'] as const;

/** One line of the dictionary's index. As in the DATEX II model, whatever a class holds is its attribute. */
export interface Entry extends Defined {
  kind: (typeof ENTRY_KINDS)[number];
  /** The term that it is, or belongs to. */
  term: string;
}

export function kindOf({ values, simple }: Term): Entry['kind'] {
  if (values.length > 0) return 'enumeration';
  return simple ? 'data type' : 'class';
}

/** False for the types that only the XSD needs: those without a name, or whose name begins with an underscore. */
export const isListed = ({ name }: Term): boolean => !/^_|~/.test(name);

export function entriesOf({ terms }: Dictionary): Entry[] {
  const entry = (kind: Entry['kind'], { name, definition }: Defined, term: Term): Entry => ({
    kind,
    name,
    definition,
    term: term.name,
  });
  return terms
    .filter(isListed)
    .toSorted((a, b) => a.name.localeCompare(b.name, 'en'))
    .flatMap((term) => [
      entry(kindOf(term), term, term),
      ...term.members.map((member) => entry('attribute', member, term)),
      ...term.values.map((value) => entry('value', value, term)),
    ]);
}

function rank({ name, definition = '', term }: Entry, words: string[]): number | undefined {
  const lowerName = name.toLowerCase();
  const phrase = words.join('');
  if (lowerName === phrase) return 0;
  if (lowerName.startsWith(phrase)) return 1;
  if (words.every((word) => lowerName.includes(word))) return 2;
  const all = `${term} ${name} ${definition}`.toLowerCase();
  return words.every((word) => all.includes(word)) ? 3 : undefined;
}

/** Entries that hold every word, those named so first. "black ice" finds `blackIce`. */
export function searchEntries(entries: Entry[], query: string): Entry[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return entries;
  const ranked = Map.groupBy(entries, (entry) => rank(entry, words));
  return [0, 1, 2, 3].flatMap((each) => ranked.get(each) ?? []);
}
