import type { ReactElement } from 'react';
import { pullSourceOf } from '../../../shared/contract/suppliers/addresses.ts';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { Badge } from '../../ui/badge.tsx';
import { formatDuration, formatRelative } from '../../ui/format.ts';
import { useNow } from '../../ui/use-now.ts';
import { healthBadgeOf, KIND_LABELS } from './labels.ts';

/** For a supplier with several addresses: how each is doing. */
export function AddressList({
  overview: { supplier, addresses, doubts },
}: {
  overview: SupplierOverview;
}): ReactElement {
  const now = useNow();
  const { source } = supplier;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
    <table className="address-list" aria-label="Addresses" tabIndex={0}>
      <tbody>
        {addresses.map(({ name, health, problem, lastSuccess }) => {
          const main = source.kind === 'push' ? undefined : pullSourceOf(source);
          const pulled = name === null ? main : supplier.addresses?.find((one) => one.name === name);
          const own = doubts.filter(({ address = null }) => address === name);
          const { label, tone, icon } = healthBadgeOf({ health, doubts: own });
          return (
            <tr key={name ?? ''}>
              <th scope="row">{name ?? 'Main'}</th>
              <td title={problem ?? undefined}>
                <Badge tone={tone} icon={icon}>
                  {label}
                </Badge>
              </td>
              <td className="numeric">{pulled && `every ${formatDuration(pulled.intervalSeconds * 1000)}`}</td>
              <td className="numeric">
                {lastSuccess === null ? 'no success yet' : formatRelative(lastSuccess, Math.max(now, lastSuccess))}
              </td>
              <td>
                <code className="supplier-address muted">
                  {pulled?.url ?? ('path' in source ? source.path : KIND_LABELS[source.kind])}
                </code>
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
