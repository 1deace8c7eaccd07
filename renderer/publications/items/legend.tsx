import type { ReactElement } from 'react';
import type { MapLayer } from '../../widgets/map/layer.ts';
import { statesOf } from './entries.ts';
import type { Colouring, ItemState } from './style.ts';

export function StateDot({ state: { level, hollow } }: { state: ItemState }): ReactElement {
  return <span className="state-dot" data-hollow={hollow} style={{ color: `var(--level-${level})` }} aria-hidden />;
}

export const titleOf = ({ title, unit }: Pick<Colouring, 'title' | 'unit'>): string =>
  unit ? `${title} (${unit})` : title;

/** The brief legend has only the states that occur. */
export function legendOf(layerTitle: string, colouring: Colouring, occurring: Set<ItemState>): MapLayer['legend'] {
  const states = statesOf(colouring);
  return {
    full: (
      <>
        <h2 className="eyebrow">{`${layerTitle}: ${titleOf(colouring)}`}</h2>
        <ul className="legend-list item-legend">
          {states.map((state) => (
            <li key={state.label} className="row">
              <StateDot state={state} />
              {state.label}
            </li>
          ))}
        </ul>
      </>
    ),
    brief: (
      <span className="item-key">
        {colouring.unit && <span className="legend-grade">{colouring.unit}</span>}
        {states
          .filter((state) => occurring.has(state))
          .map((state) => (
            <span key={state.label} className="legend-grade muted">
              <StateDot state={state} />
              {state.label}
            </span>
          ))}
      </span>
    ),
  };
}
