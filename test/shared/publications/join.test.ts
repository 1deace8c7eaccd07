import { expect, it } from 'vitest';
import { Pairing } from '../../../shared/publications/join.ts';

/** A key's id is what stands before its "#". Gives each pair as `row+status`. */
function paired(rows, statuses) {
  const keyed = (key) => ({ key, id: key.split('#')[0] });
  const pairing = new Pairing(new Map(statuses.map((key) => [key, keyed(key)])));
  const pairs = [...rows.map((key) => pairing.take(keyed(key))), ...pairing.rest()].filter(Boolean);
  return pairs.map(([row, status]) => `${row?.key ?? ''}+${status?.key ?? ''}`).sort();
}

it('pairs by key, and lists what has no partner', () => {
  expect(paired(['A', 'B'], ['C', 'A'])).toEqual(['+C', 'A+A', 'B+']);
});

it('gives the only row of an id to each status of that id', () => {
  expect(paired(['U'], ['U#1', 'U#2'])).toEqual(['U+U#1', 'U+U#2']);
});

it.each([
  [['U#1', 'U#2'], ['U#3'], ['+U#3', 'U#1+', 'U#2+']],
  [['U#1'], ['U#1', 'U#3'], ['+U#3', 'U#1+U#1']],
  [
    ['U#1', 'U#2'],
    ['U#1', 'U#3'],
    ['+U#3', 'U#1+U#1', 'U#2+'],
  ],
])('guesses no row where the id is shared: %j and %j', (rows, statuses, pairs) => {
  expect(paired(rows, statuses)).toEqual(pairs);
});
