import { CircleParking } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ItemRow } from '../../../shared/model/item.ts';
import { layer } from '../../../shared/publications/parking/layer.ts';
import { Facts } from '../../ui/facts.tsx';
import { formatAge } from '../items/columns.ts';
import { ItemChart } from '../items/detail/item-chart.tsx';
import { type Colouring, type ItemState, type LayerStyle, NO_DATA, type OverviewProps } from '../items/style.ts';
import { numberOf, withUnit } from '../items/values.ts';

const FREE: ItemState = { label: 'Spaces free', level: 'good' };
const ALMOST_FULL: ItemState = { label: 'Almost full', level: 'fair' };
const FULL: ItemState = { label: 'Full', level: 'bad' };
const CLOSED: ItemState = { label: 'Closed', level: 'off' };
const ALMOST_FULL_FROM = 90;
const CHARTED = ['vacant-spaces', 'occupancy', 'occupied-spaces'];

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

const byFreeSpaces: Colouring = {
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

function Overview(props: OverviewProps): ReactElement {
  const { item, rows, at } = props;
  const { summary } = rows[0];
  const stated = layer.quantities.filter(({ name }) => name in summary);
  const charted = stated.filter(({ name }) => CHARTED.includes(name));
  return (
    <>
      <Facts
        className="item-figures"
        facts={[
          ...stated.map((quantity): [string, string] => [quantity.title, withUnit(summary[quantity.name], quantity)]),
          ['Age of the count', item.origins.status && formatAge(item.updated, at)],
        ]}
      />
      {!item.origins.status && charted.length === 0 && <p className="muted">No count has come for this car park.</p>}
      {charted.length > 0 && <ItemChart {...props} quantities={charted} held />}
    </>
  );
}

export const parking: LayerStyle = { layer, icon: CircleParking, colouringsFor: () => [byFreeSpaces], Overview };
