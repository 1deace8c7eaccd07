import { useQuery } from '@tanstack/react-query';
import { type ReactElement, Suspense, useMemo } from 'react';
import { DAY, HOUR, MINUTE } from '../../../../shared/base/time.ts';
import type { Quantity } from '../../../../shared/publications/layer.ts';
import { unwrap } from '../../../platform/api/client.ts';
import { createCell, useCell } from '../../../platform/cell.ts';
import { lazyComponent } from '../../../platform/lazy-component.ts';
import { Segmented, Select } from '../../../ui/fields.tsx';
import { plural } from '../../../ui/format.ts';
import { Loaded } from '../../../ui/states.tsx';
import { titleOf } from '../legend.tsx';
import { layerApi } from '../queries.ts';
import type { OverviewProps } from '../style.ts';
import { withUnit } from '../values.ts';
import { linesOf } from './series.ts';

const Plot = lazyComponent(async () => (await import('./plot.tsx')).Plot);

const SPANS = { '1 h': HOUR, '6 h': 6 * HOUR, Day: DAY, Week: 7 * DAY };
type SpanName = keyof typeof SPANS;
const SPAN_OPTIONS = (Object.keys(SPANS) as SpanName[]).map((value) => ({ value, label: value }));

/** Both are kept when another item is selected. */
const chosenSpan = createCell<SpanName>('1 h');
const chosenQuantity = createCell<{ name: string; colouring: string } | undefined>(undefined);

interface ItemChartProps extends OverviewProps {
  /** At least one. */
  quantities: Quantity[];
  /** Values last until the next one, as a count of free spaces does. */
  held?: boolean;
}

/** An item's values up to the moment shown. It follows the map's quantity until another is chosen. */
export function ItemChart({ item, layer, colouring, at, quantities, held = false }: ItemChartProps): ReactElement {
  const span = useCell(chosenSpan);
  const chosen = useCell(chosenQuantity);
  const wanted = chosen?.colouring === colouring.name ? chosen.name : colouring.name;
  const quantity = quantities.find(({ name }) => name === wanted) ?? (quantities[0] as Quantity);
  const to = Math.ceil(at / MINUTE) * MINUTE;
  const from = to - SPANS[span];
  const query = {
    supplier: item.supplierId,
    id: item.key,
    quantity: quantity.name,
    from: String(from),
    to: String(to),
  };
  const series = useQuery({
    queryKey: ['series', quantity.name, layer.name, query, item.updated],
    queryFn: () => unwrap(layerApi.chart.$get({ param: { layer: layer.name }, query })),
    // Another quantity's values must not stand under this one's unit, even for a moment.
    placeholderData: (previous, before) => (before?.queryKey[1] === quantity.name ? previous : undefined),
    structuralSharing: false,
    gcTime: 0,
  });
  const lines = useMemo(() => linesOf(series.data ?? [], held), [series.data, held]);
  const numbers = lines.lines
    .flatMap(({ values }) => values.filter((value) => typeof value === 'number'))
    .sort((a, b) => a - b);
  const range = `${plural(numbers.length, 'value')}, from ${withUnit(numbers[0], quantity)} to ${withUnit(numbers.at(-1), quantity)}`;
  return (
    <section>
      <h3 className="eyebrow">Over time</h3>
      <div className="row item-chart-controls">
        <Select
          aria-label="Quantity of the chart"
          value={quantity.name}
          options={quantities.map((one) => ({ value: one.name, label: titleOf(one) }))}
          onChange={(name) => chosenQuantity.set({ name, colouring: colouring.name })}
        />
        <Segmented label="Period of the chart" value={span} options={SPAN_OPTIONS} onChange={chosenSpan.set} />
      </div>
      <Loaded query={series}>
        {() =>
          numbers.length === 0 ? (
            <p className="muted">No values in this period.</p>
          ) : (
            <Suspense>
              <Plot
                {...lines}
                from={from}
                to={to}
                held={held}
                title={quantity.title}
                label={`${quantity.title} over time: ${range}`}
              />
            </Suspense>
          )
        }
      </Loaded>
    </section>
  );
}
