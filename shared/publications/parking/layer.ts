import { HOUR } from '../../base/time.ts';
import type { ItemRow, ItemValue } from '../../model/item.ts';
import type { Layer } from '../layer.ts';

/** A status's capacity overrides the table's, and free spaces behind a closed gate are of no use. */
function summarise(values: ItemValue[]): ItemRow['summary'] {
  const summary: ItemRow['summary'] = {};
  for (const { quantity, value } of values) summary[quantity] = value ?? summary[quantity] ?? null;
  if (/closed/i.test(String(summary.opening))) summary.status = 'closed';
  return summary;
}

export const layer: Layer = {
  name: 'parking',
  title: 'Parking',
  noun: 'car park',
  quantities: [
    { name: 'vacant-spaces', title: 'Free spaces', kind: 'number' },
    { name: 'capacity', title: 'Capacity', kind: 'number' },
    { name: 'status', title: 'Status', kind: 'word' },
    { name: 'occupancy', title: 'Occupancy', unit: '%', kind: 'number' },
    { name: 'occupied-spaces', title: 'Occupied spaces', kind: 'number' },
    { name: 'opening', title: 'Open', kind: 'word' },
    { name: 'trend', title: 'Trend', kind: 'word' },
  ],
  summarise,
  // Many systems stamp a count only when it changes, and nothing moves overnight.
  staleAfter: 24 * HOUR,
  steadyFor: { 'vacant-spaces': 72 * HOUR },
};
