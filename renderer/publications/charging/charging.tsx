import { Zap } from 'lucide-react';
import type { ReactElement } from 'react';
import type { ItemRow } from '../../../shared/model/item.ts';
import { layer } from '../../../shared/publications/charging/layer.ts';
import { StateDot } from '../items/legend.tsx';
import { type Colouring, type ItemState, type LayerStyle, NO_DATA, type OverviewProps } from '../items/style.ts';
import { formatNumber, formatValue, numberOf } from '../items/values.ts';

const FREE: ItemState = { label: 'Free', level: 'good' };
const IN_USE: ItemState = { label: 'All in use', level: 'poor' };
const OUT_OF_ORDER: ItemState = { label: 'Out of service', level: 'bad' };
const STATES = [FREE, IN_USE, OUT_OF_ORDER];

function stateOf({ summary: { status } }: ItemRow): ItemState {
  if (status === 'available') return FREE;
  if (status === 'charging' || status === 'occupied' || status === 'reserved' || status === 'blocked') return IN_USE;
  return !status || status === 'unknown' ? NO_DATA : OUT_OF_ORDER;
}

const kilowatts = (watts: number): string => `${formatNumber(watts / 1000)} kW`;

const byFreePoints: Colouring = {
  name: 'free-points',
  title: 'Points free',
  states: STATES,
  read(rows) {
    const states = rows.map(stateOf);
    const state = STATES.find((one) => states.includes(one));
    if (!state) return { state: NO_DATA, value: null, text: `? of ${rows.length}`, brief: `?/${rows.length}` };
    const value = states.filter((one) => one === FREE).length;
    return { state, value, text: `${value} of ${rows.length}`, brief: `${value}/${rows.length}` };
  },
};

const POWERS: [number, ItemState][] = [
  [150_000, { label: '≥ 150 kW', level: '5' }],
  [50_000, { label: '50–150 kW', level: '3' }],
  [0, { label: '< 50 kW', level: '1' }],
];

const byPower: Colouring = {
  name: 'power',
  title: 'Power',
  states: POWERS.map(([, state]) => state),
  read(rows) {
    const value = rows.reduce((most, { summary }) => Math.max(most, numberOf(summary.power) ?? -1), -1);
    const state = POWERS.find(([least]) => value >= least)?.[1];
    return state ? { state, value, text: kilowatts(value), brief: kilowatts(value) } : { state: NO_DATA, value: null };
  },
};

function Overview({ item, rows, onSelect }: OverviewProps): ReactElement {
  return (
    <section>
      <h3 className="eyebrow">Refill points</h3>
      <ul>
        {rows.map((row) => {
          const { status, power, connectors, price } = row.summary;
          return (
            <li key={row.key}>
              <button
                type="button"
                className="item-member"
                aria-pressed={row.key === item.key}
                onClick={() => onSelect(row)}
              >
                <StateDot state={stateOf(row)} />
                <strong>{status ? formatValue(status) : 'No data'}</strong>
                <span className="numeric">{typeof power === 'number' && kilowatts(power)}</span>
                <span className="muted small">
                  {[connectors && formatValue(connectors), price, row.id].filter(Boolean).join(' · ')}
                </span>
              </button>
            </li>
          );
        })}
      </ul>
    </section>
  );
}

export const charging: LayerStyle = {
  layer,
  icon: Zap,
  groupNoun: 'site',
  colouringsFor: () => [byFreePoints, byPower],
  Overview,
};
