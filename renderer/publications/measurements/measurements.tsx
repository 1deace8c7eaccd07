import { Gauge } from 'lucide-react';
import type { ReactElement } from 'react';
import { layer } from '../../../shared/publications/measurements/layer.ts';
import { Facts } from '../../ui/facts.tsx';
import { ItemChart } from '../items/detail/item-chart.tsx';
import type { LayerStyle, OverviewProps } from '../items/style.ts';
import { withUnit } from '../items/values.ts';
import { colouringsFor } from './colourings.ts';
import { ValuesByLane } from './values-by-lane.tsx';

function Overview(props: OverviewProps): ReactElement {
  const { item, rows } = props;
  const byQuantity = Map.groupBy(item.values, ({ quantity }) => quantity);
  const quantities = layer.quantities.filter(({ name }) => byQuantity.has(name));
  const byLane = quantities.filter(({ name }) => byQuantity.get(name)?.some(({ lane }, index) => lane || index > 0));
  const numeric = quantities.filter(({ kind }) => kind === 'number');
  if (quantities.length === 0) return <p className="muted">No values have come for this site.</p>;
  return (
    <>
      <Facts
        className="item-figures"
        facts={quantities.map((quantity) => [quantity.title, withUnit(rows[0].summary[quantity.name], quantity)])}
      />
      {numeric.length > 0 && <ItemChart {...props} quantities={numeric} />}
      {byLane.length > 0 && (
        <ValuesByLane values={byLane.flatMap(({ name }) => byQuantity.get(name) ?? [])} quantities={byLane} />
      )}
    </>
  );
}

export const measurements: LayerStyle = { layer, icon: Gauge, colouringsFor, Overview };
