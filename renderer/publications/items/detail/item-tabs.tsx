import type { ComponentType, ReactElement, ReactNode } from 'react';
import { routeTo } from '../../../../shared/contract/route.ts';
import type { Finding } from '../../../../shared/model/finding.ts';
import type { ItemOrigin } from '../../../../shared/model/item.ts';
import { createCell, useCell } from '../../../platform/cell.ts';
import { navigate } from '../../../platform/navigation.ts';
import { Facts } from '../../../ui/facts.tsx';
import { formatCount } from '../../../ui/format.ts';
import { Tabs } from '../../../ui/tabs.tsx';
import { FindingList } from '../../../widgets/findings/finding-list.tsx';
import type { OverviewProps } from '../style.ts';

/** Kept when another item is selected. */
const chosenTab = createCell('summary');

interface ItemTabsProps {
  Overview: ComponentType<OverviewProps>;
  overview: OverviewProps;
  findings: Finding[];
  supplierName: string | undefined;
}

const linkTo = (origin: ItemOrigin | undefined, part: string): ReactNode =>
  origin && (
    <a href={routeTo('messages', { message: origin.messageId, ...origin.spot })}>
      Show in the {part}’s message, line {formatCount(origin.spot.line)}
    </a>
  );

export function ItemTabs({ Overview, overview, findings, supplierName }: ItemTabsProps): ReactElement {
  const { id, index, version, anchor, supplierId, facts, origins } = overview.item;
  const summary = (
    <div className="record-overview stack">
      <Overview {...overview} />
      {facts.length > 0 && (
        <section>
          <h3 className="eyebrow">About</h3>
          <Facts facts={facts} className="item-facts" />
        </section>
      )}
      <section>
        <h3 className="eyebrow">Source</h3>
        <Facts
          facts={[
            [
              'Supplier',
              <a key="supplier" href={routeTo('suppliers', { supplier: supplierId })}>
                {supplierName ?? supplierId}
              </a>,
            ],
            [
              'Id',
              [id, index !== undefined && `index ${index}`, version && `version ${version}`].filter(Boolean).join(', '),
            ],
            ['Position', anchor && `${anchor[1].toFixed(5)}, ${anchor[0].toFixed(5)}`],
            ['Table', linkTo(origins.table, 'table')],
            ['Status', linkTo(origins.status, 'status')],
          ]}
        />
      </section>
    </div>
  );
  function show({ line, column, path }: Finding): void {
    const { table, status } = origins;
    const origin = table && path.startsWith(table.spot.path) ? table : (status ?? table);
    navigate('messages', { message: origin?.messageId, line, column, path });
  }
  return (
    <Tabs
      label="Details"
      value={useCell(chosenTab)}
      onChange={chosenTab.set}
      tabs={[
        { id: 'summary', label: 'Summary', content: summary },
        {
          id: 'findings',
          label: 'Findings',
          count: findings.length,
          content: <FindingList findings={findings} onSelect={show} />,
        },
      ]}
    />
  );
}
