import './suppliers.css';
import type { ReactElement } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { plural } from '../../ui/format.ts';
import { healthBadgeOf } from './labels.ts';

function StatusLink({ group }: { group: SupplierOverview[] }): ReactElement | null {
  const [first] = group;
  if (!first) return null;
  const { tone, icon: Icon, label } = healthBadgeOf(group.length > 1 ? { ...first, doubts: [] } : first);
  const who = group.length === 1 && first.problem ? `${first.supplier.name} is` : plural(group.length, 'supplier');
  return (
    <a
      className="supplier-status"
      data-tone={tone}
      href={routeTo('suppliers', { supplier: first.supplier.id })}
      title={group
        .map(({ supplier, problem }) => (problem ? `${supplier.name}: ${problem}` : supplier.name))
        .join('\n')}
    >
      <Icon className="toned" size={13} aria-hidden />
      <span className="truncate">{`${who} ${label.toLowerCase()}`}</span>
    </a>
  );
}

/** Shows suppliers' problems in every view. */
export function SupplierStatusBar(): ReactElement {
  const overviews = useSuppliers().data ?? [];
  return (
    <div className="row" role="status" aria-label="State of the suppliers">
      {(['failing', 'stale', 'ok', 'waiting', 'paused'] as const).map((health) => (
        <StatusLink key={health} group={overviews.filter((overview) => overview.health === health)} />
      ))}
    </div>
  );
}
