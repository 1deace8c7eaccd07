import * as fc from 'fast-check';

function placesIn(value, places = []) {
  if (value === null || typeof value !== 'object') return places;
  for (const key of Object.keys(value)) {
    places.push([value, key]);
    placesIn(value[key], places);
  }
  return places;
}

const rename = (change) => (owner, key) => {
  if (Array.isArray(owner)) return;
  const value = owner[key];
  delete owner[key];
  owner[change(key)] = value;
};
const replace = (change) => (owner, key) => {
  owner[key] = change(owner[key]);
};
const VALUES = [null, true, 0, -1, 1.5, 400, '', 'xx', 'other', 'extendedG', '7', 'x'.repeat(1025), [], {}];
const TIMES = ['2026-02-30T08:00:00Z', '2026-01-05T08:00:00', '2024-02-29T08:00:00.5+01:00'];

const MUTATIONS = [
  (owner, key) => (Array.isArray(owner) ? owner.splice(Number(key), 1) : delete owner[key]),
  (owner, key) => Array.isArray(owner) && owner.push(owner[key], owner[key]),
  rename((key) => `${key}x`),
  rename((key) => key.replace(/G$/, '').replace(/^sit(?=[A-Z])/, 'situation')),
  replace((value) => [value]),
  replace((value) => (typeof value === 'object' ? (Object.values(value ?? {})[0] ?? 1) : String(value))),
  replace((value) => (value?.constructor === Object ? { ...value, extra: 1 } : value)),
  ...[...VALUES, ...TIMES].map((value) => replace(() => structuredClone(value))),
];

/** Copies of a JSON value with one or two changes. */
export const jsonMutants = (original) =>
  fc
    .array(fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.nat(MUTATIONS.length - 1))), { minLength: 1, maxLength: 2 })
    .map((steps) => {
      const copy = structuredClone(original);
      for (const [place, mutation] of steps) {
        const places = placesIn(copy);
        if (places.length) MUTATIONS[mutation](...places[place % places.length]);
      }
      return copy;
    });

const SCRAPS = [...'{}[]",:\\ \n\t0-.eu/\'', 'null', 'tru', '\\u00e', '\\ud800', '1e', '01', '\u00a0', '\0', 'é😀'];

/** Copies of a text with a few characters added, dropped or replaced, or with its end cut off. */
export const damaged = (texts) =>
  fc
    .tuple(
      texts,
      fc.array(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 0, 1, 1, 2, 1e9), fc.constantFrom('', ...SCRAPS)), {
        maxLength: 2,
      }),
    )
    .map(([text, edits]) =>
      edits
        .reduce((result, [place, dropped, added]) => {
          const at = place % (result.length + 1);
          return result.slice(0, at) + added + result.slice(at + dropped);
        }, text)
        .toWellFormed(),
    );
