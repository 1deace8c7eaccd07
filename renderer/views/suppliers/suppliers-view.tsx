import './suppliers.css';
import { useQuery } from '@tanstack/react-query';
import { Plus, RadioTower } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import { nounOf } from '../../../shared/publications/registry.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { useLiveSuppliers } from '../../platform/api/use-suppliers.ts';
import { navigate, useRoute } from '../../platform/navigation.ts';
import { useHoldings } from '../../publications/items/queries.ts';
import { Badge } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { formatCount, formatRelative, plural } from '../../ui/format.ts';
import { Split } from '../../ui/split.tsx';
import { EmptyState, Loaded, Notice } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { useNow } from '../../ui/use-now.ts';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { SupplierForm } from './form/supplier-form.tsx';
import { healthBadgeOf, KIND_LABELS } from './labels.ts';
import { SettingsMenu } from './settings-menu.tsx';
import { SupplierDetail } from './supplier-detail.tsx';

const idOf = ({ supplier }: SupplierOverview): string => supplier.id;
const select = (supplier: string | undefined): void => navigate('suppliers', { supplier }, { replace: true });

function SupplierRow({ overview }: { overview: SupplierOverview }): ReactElement {
  const { supplier, health, problem, savingProblem, lastSuccess, liveRecords } = overview;
  const now = Math.max(useNow(), lastSuccess ?? 0);
  const { label, tone, icon: Icon } = healthBadgeOf(overview);
  const holdings = useHoldings()?.filter(({ supplierId }) => supplierId === supplier.id) ?? [];
  const held = [
    plural(liveRecords, 'live record'),
    ...holdings.map(({ layer, items }) => plural(items, nounOf(layer))),
  ];
  const state = health === 'ok' && lastSuccess !== null ? formatRelative(lastSuccess, now) : label.toLowerCase();
  return (
    <>
      <Icon size={16} className="toned" data-tone={tone} role="img" aria-label={label} />
      <div className="fill">
        <div className="row">
          <strong className="truncate">{supplier.name}</strong>
          {supplier.demo && <Badge tone="info">Demo</Badge>}
        </div>
        <div className="truncate small muted">
          {problem ?? savingProblem?.message ?? `${KIND_LABELS[supplier.source.kind]} · ${state}`}
        </div>
      </div>
      <span className="numeric muted" title={held.join('\n')}>
        {formatCount(holdings.reduce((sum, { items }) => sum + items, liveRecords))}
      </span>
    </>
  );
}

function Suppliers({ overviews, selectedId }: { overviews: SupplierOverview[]; selectedId?: string }): ReactElement {
  const selected = overviews.find((overview) => idOf(overview) === selectedId) ?? overviews[0];
  const actions = (
    <>
      <Button
        variant="primary"
        icon={Plus}
        onClick={() => navigate('suppliers', { supplier: selectedId, add: 1 }, { replace: true })}
      >
        Add supplier
      </Button>
      <SettingsMenu />
    </>
  );
  if (!selected) {
    return (
      <EmptyState icon={RadioTower} title="No suppliers yet" actions={actions}>
        Poll a feed by its address, receive a supplier’s pushes, or watch a folder. Many national feeds are ready to
        choose.
      </EmptyState>
    );
  }
  const list = (
    <div className="pane">
      <Toolbar>
        <h2>Suppliers</h2>
        <span className="spacer" />
        {actions}
      </Toolbar>
      <VirtualList
        label="Suppliers"
        items={overviews}
        keyOf={idOf}
        rowHeight={50}
        selectedKey={idOf(selected)}
        onSelect={(overview) => select(idOf(overview))}
      >
        {(overview) => <SupplierRow overview={overview} />}
      </VirtualList>
    </div>
  );
  return (
    <Split
      id="suppliers"
      panes={[
        { id: 'list', size: 320, minSize: 260, content: list },
        { id: 'detail', minSize: 600, content: <SupplierDetail key={idOf(selected)} overview={selected} /> },
      ]}
    />
  );
}

export function SuppliersView(): ReactElement {
  const { supplier, add } = useRoute('suppliers');
  const query = useLiveSuppliers();
  const faults = useQuery({ queryKey: ['suppliers', 'faults'], queryFn: () => unwrap(api.suppliers.faults.$get()) });
  return (
    <div className="pane">
      {faults.data?.map((fault) => (
        <Notice key={fault} banner tone="error">
          A supplier is left out. {fault} Mend the file and restart, or delete it.
        </Notice>
      ))}
      <Loaded query={query}>{(overviews) => <Suppliers overviews={overviews} selectedId={supplier} />}</Loaded>
      {add && <SupplierForm onClose={(savedId) => select(savedId ?? supplier)} />}
    </div>
  );
}
