import { CircleParking } from 'lucide-react';
import type { ReactElement } from 'react';
import { layer } from '../../../shared/publications/parking/layer.ts';
import { Facts } from '../../ui/facts.tsx';
import { formatAge } from '../items/columns.ts';
import { ItemChart } from '../items/detail/item-chart.tsx';
import type { LayerStyle, OverviewProps } from '../items/style.ts';
import { withUnit } from '../items/values.ts';
import { byFreeSpaces } from './colouring.ts';

const CHARTED = ['vacant-spaces', 'occupancy', 'occupied-spaces'];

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
