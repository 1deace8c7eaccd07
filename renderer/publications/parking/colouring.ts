import type { ItemRow } from '../../../shared/model/item.ts';
import { type Colouring, type ItemState, NO_DATA } from '../items/style.ts';
import { numberOf } from '../items/values.ts';

const FREE: ItemState = { label: 'Spaces free', level: 'good' };
const ALMOST_FULL: ItemState = { label: 'Almost full', level: 'fair' };
const FULL: ItemState = { label: 'Full', level: 'bad' };
const CLOSED: ItemState = { label: 'Closed', level: 'off' };
const ALMOST_FULL_FROM = 90;

/** In percent. */
function occupancyOf(summary: ItemRow['summary']): number | undefined {
  const [vacant, capacity] = [numberOf(summary['vacant-spaces']), numberOf(summary.capacity)];
  return vacant !== undefined && capacity ? 100 * (1 - vacant / capacity) : numberOf(summary.occupancy);
}

/** The supplier's word for closed or full counts before its numbers: the spaces left may be reserved. */
function stateOf(summary: ItemRow['summary']): ItemState {
  const [status, vacant, occupancy] = [
    String(summary.status),
    numberOf(summary['vacant-spaces']),
    occupancyOf(summary),
  ];
  if (/closed/i.test(status)) return CLOSED;
  if (/^full|overcrowd/i.test(status) || vacant === 0 || (occupancy ?? 0) >= 100) return FULL;
  if (/almostFull/i.test(status) || (occupancy ?? 0) >= ALMOST_FULL_FROM) return ALMOST_FULL;
  return /spacesAvailable/i.test(status) || (vacant ?? occupancy) !== undefined ? FREE : NO_DATA;
}

export const byFreeSpaces: Colouring = {
  name: 'vacant-spaces',
  title: 'Free spaces',
  states: [FREE, ALMOST_FULL, FULL, CLOSED],
  read([{ summary }]) {
    const state = stateOf(summary);
    const value = state === CLOSED ? null : (numberOf(summary['vacant-spaces']) ?? null);
    if (state === NO_DATA) return { state, value };
    const word = state === FREE ? 'Free' : state.label;
    return value === null ? { state, value, text: word, brief: word } : { state, value, brief: String(value) };
  },
};
