import type { ReactElement } from 'react';
import { byName } from '../../../shared/base/text-order.ts';
import type { ItemValue } from '../../../shared/model/item.ts';
import type { Quantity } from '../../../shared/publications/layer.ts';
import { channelName } from '../items/detail/series.ts';
import { formatValue } from '../items/values.ts';

/** One line for each lane and vehicle class. Where a supplier repeats them without naming lanes, they pair up in order. */
function linesOf(values: ItemValue[]): { name: string; values: ItemValue[] }[] {
  const repeats = new Map<string, number>();
  const lines = Map.groupBy(values, (value) => {
    const channel = `${value.lane}\n${channelName(value)}`;
    const repeat = repeats.get(`${channel}\n${value.quantity}`) ?? 0;
    repeats.set(`${channel}\n${value.quantity}`, repeat + 1);
    return `${channel}\n${repeat}`;
  });
  return Array.from(lines.values(), (values) => ({ name: channelName(values[0] ?? {}), values })).sort(
    (a, b) =>
      byName(a.values[0]?.lane ?? '', b.values[0]?.lane ?? '') || (a.values[0]?.index ?? 0) - (b.values[0]?.index ?? 0),
  );
}

export function ValuesByLane({ values, quantities }: { values: ItemValue[]; quantities: Quantity[] }): ReactElement {
  return (
    <table className="table item-values">
      <thead>
        <tr>
          <th>Lane and vehicles</th>
          {quantities.map(({ name, title, unit }) => (
            <th key={name} className="numeric">
              {title}
              <span>{unit}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {linesOf(values).map(({ name, values }, index) => (
          <tr key={`${index} ${name}`} data-class={!!values[0]?.vehicles && values[0].vehicles !== 'all'}>
            <th scope="row">{name}</th>
            {quantities.map(({ name }) => {
              const found = values.find(({ quantity }) => quantity === name);
              return (
                <td
                  key={name}
                  className="numeric"
                  title={found?.index === undefined ? undefined : `Index ${found.index}`}
                >
                  {found && (found.value === null ? <span className="muted">no data</span> : formatValue(found.value))}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
