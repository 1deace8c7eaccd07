import { HOUR } from '../../../shared/base/time.ts';
import './health.css';
import { useQuery } from '@tanstack/react-query';
import { Activity } from 'lucide-react';
import type { ReactElement } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { type FeedHealth, MEASURES, type Measure } from '../../../shared/reports/health/health.ts';
import { ruleById } from '../../../shared/rules/registry.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { navigate, useRoute } from '../../platform/navigation.ts';
import { Badge } from '../../ui/badge.tsx';
import { Segmented, Select } from '../../ui/fields.tsx';
import { formatCount, formatDuration, formatSize } from '../../ui/format.ts';
import { EmptyState, Loaded } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { SupplierSelect } from '../messages/supplier-select.tsx';
import { ReportPanel } from '../report/report-panel.tsx';
import { ProblemNotice } from '../suppliers/problem-notice.tsx';
import { Bars, Chart, type ChartOptions } from './chart.tsx';

const BUCKETS = 60;
const SPANS = [
  { value: '10m', label: '10 min', length: HOUR / 6 },
  { value: '1h', label: '1 hour', length: HOUR },
  { value: '24h', label: '24 hours', length: 24 * HOUR },
  { value: '7d', label: '7 days', length: 7 * 24 * HOUR },
  { value: '30d', label: '30 days', length: 30 * 24 * HOUR },
] as const;

const TABS = [
  { value: 'charts', label: 'Charts' },
  { value: 'report', label: 'Report' },
] as const;

const CHARTS: Record<Measure, ChartOptions> = {
  // Rounded down, so that a supplier that failed never shows 100%.
  availability: {
    title: 'Availability',
    sample: 'attempt',
    format: (share) => `${Math.floor(share * 1000 + 1e-6) / 10}%`,
    share: true,
    ofExchange: true,
  },
  responseMs: { title: 'Response time', sample: 'answer', format: formatDuration, ofExchange: true },
  bytes: { title: 'Size', sample: 'publication', format: formatSize },
  records: { title: 'Records in a message', sample: 'publication', format: (count) => formatCount(Math.round(count)) },
  ageMs: {
    title: 'Age on arrival',
    sample: 'publication',
    format: (age) => `${age < 0 ? '−' : ''}${formatDuration(Math.abs(age))}`,
  },
};

/** Files that were opened by hand have no availability or response time. */
const isConnected = ({ source }: Pick<Supplier, 'source'>): boolean => source.kind !== 'file';

export function HealthView(): ReactElement {
  const route = useRoute('health');
  const suppliers = useSuppliers();
  const all = suppliers.data?.map(({ supplier }) => supplier) ?? [];
  const supplier = all.find(({ id }) => id === route.supplier) ?? all.find(isConnected);
  const overview = suppliers.data?.find((one) => one.supplier === supplier);
  const names = supplier?.addresses?.map(({ name }) => name) ?? [];
  const address = names.find((name) => name === route.address);
  const span = SPANS.find(({ value }) => value === route.span) ?? SPANS[1];
  const change = (parameters: typeof route): void => navigate('health', { ...route, ...parameters }, { replace: true });
  if (!supplier) {
    return (
      <Loaded query={suppliers}>
        {() => (
          <EmptyState icon={Activity} title="No supplier to chart">
            <a href={routeTo('suppliers', { add: 1 })}>Add a supplier</a> to see how its feed behaves over time. For
            opened files, use a <a href={routeTo('recordings')}>recording’s</a> menu.
          </EmptyState>
        )}
      </Loaded>
    );
  }
  const choice = (
    <>
      <SupplierSelect value={supplier.id} onChange={(id) => change({ supplier: id, address: undefined })} />
      <Segmented
        label="Shown as"
        value={route.tab === 'report' ? 'report' : 'charts'}
        options={TABS}
        onChange={(tab) => change({ tab })}
      />
    </>
  );
  if (route.tab === 'report') {
    return (
      <ReportPanel
        supplierId={supplier.id}
        period={{ from: Number(route.from) || undefined, to: Number(route.to) || undefined }}
        onPeriod={({ from, to }) => change({ from: from?.toString(), to: to?.toString() })}
      >
        {choice}
      </ReportPanel>
    );
  }
  return (
    <div className="pane">
      <Toolbar>
        {choice}
        {names.length > 0 && (
          <Select
            aria-label="Address"
            value={address ?? ''}
            options={['', ...names].map((value) => ({ value, label: value || 'Main address' }))}
            onChange={(value) => change({ address: value || undefined })}
          />
        )}
        <Segmented
          label="Time shown"
          value={span.value}
          options={SPANS}
          onChange={(value) => change({ span: value })}
        />
        <span className="spacer" />
        <a href={routeTo('messages', { supplier: supplier.id })}>Its messages</a>
      </Toolbar>
      {overview && <ProblemNotice overview={overview} />}
      <Charts supplier={supplier} address={address} length={span.length} />
    </div>
  );
}

function Charts({
  supplier,
  address,
  length,
}: {
  supplier: Pick<Supplier, 'id' | 'source'>;
  address?: string;
  length: number;
}): ReactElement {
  const supplierId = supplier.id;
  const measures = MEASURES.filter((measure) => isConnected(supplier) || !CHARTS[measure].ofExchange);
  const bucketLength = length / BUCKETS;
  const health = useQuery({
    queryKey: ['health', supplierId, address, length],
    queryFn({ signal }) {
      // Buckets that begin at round times keep their samples from one refresh to the next.
      const to = Math.ceil(Date.now() / bucketLength) * bucketLength;
      const query = { from: String(to - length), to: String(to), buckets: String(BUCKETS), address };
      return unwrap(api.health[':supplierId'].$get({ param: { supplierId }, query }, { init: { signal } }));
    },
    // A month of messages is too much to sum up again at each delivery.
    refetchInterval: Math.max(2000, bucketLength / 20),
    staleTime: 0,
  });
  return (
    <Loaded query={health}>
      {(data) => (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
        <section className="scroll health" aria-label="Feed health" tabIndex={0}>
          <div className="health-charts">
            {measures.map((measure) => (
              <Chart key={measure} options={CHARTS[measure]} series={data.series[measure]} span={data} />
            ))}
          </div>
          <FindingsByRule health={data} />
        </section>
      )}
    </Loaded>
  );
}

function FindingsByRule({ health: { rules, messages } }: { health: FeedHealth }): ReactElement {
  return (
    <section className="card health-rules">
      <h2 className="eyebrow">Findings by rule</h2>
      {rules.length === 0 ? (
        <p className="muted">{messages ? 'No message of this time has a finding.' : 'No message in this time.'}</p>
      ) : (
        <table className="table">
          <thead>
            <tr>
              <th>Rule</th>
              <th>Severity</th>
              <th className="numeric">Findings</th>
              <th className="numeric">Messages</th>
              <th>Over time</th>
            </tr>
          </thead>
          <tbody>
            {rules.map(({ rule, severity, count, messages: affected, buckets }) => (
              <tr key={`${rule} ${severity}`} data-tone={severity}>
                <th scope="row">
                  {rule}
                  <span className="muted small">{ruleById(rule)?.description}</span>
                </th>
                <td>
                  <Badge tone={severity}>{severity === 'info' ? 'note' : severity}</Badge>
                </td>
                <td className="numeric">{formatCount(count)}</td>
                <td className="numeric">{`${formatCount(affected)} of ${formatCount(messages)}`}</td>
                <td>
                  <Bars
                    label={`${rule} over time`}
                    values={buckets.map((each) => each || null)}
                    top={Math.max(...buckets)}
                  />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </section>
  );
}
