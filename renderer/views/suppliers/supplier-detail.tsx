import type { ReactElement, ReactNode } from 'react';
import type { Time } from '../../../shared/base/time.ts';
import { routeTo } from '../../../shared/contract/route.ts';
import type { SupplierOverview } from '../../../shared/model/overview.ts';
import type { PushSource } from '../../../shared/model/supplier.ts';
import { LAYERS, nounOf } from '../../../shared/publications/registry.ts';
import { useHoldings } from '../../publications/items/queries.ts';
import { Badge } from '../../ui/badge.tsx';
import { formatCount, formatDateTime, formatDuration, formatRelative, plural } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { useNow } from '../../ui/use-now.ts';
import { AddressList } from './address-list.tsx';
import { CopyButton } from './copy-button.tsx';
import { ExchangeLog } from './exchange-log.tsx';
import { healthBadgeOf, KIND_LABELS } from './labels.ts';
import { ProblemNotice } from './problem-notice.tsx';
import { SupplierActions } from './supplier-actions.tsx';

interface Props {
  overview: SupplierOverview;
}

export function Figure({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <div>
      <dt className="eyebrow">{label}</dt>
      <dd className="numeric">{children}</dd>
    </div>
  );
}

function Figures({
  overview: { supplier, lastSuccess, nextPoll, polling, liveRecords, frozenAt },
}: Props): ReactElement {
  const now = Math.max(useNow(), lastSuccess ?? 0);
  const { id, source } = supplier;
  const holdings = useHoldings()?.filter(({ supplierId }) => supplierId === id) ?? [];
  const moment = (time: Time): ReactElement => <time title={formatDateTime(time)}>{formatRelative(time, now)}</time>;
  return (
    <dl className="supplier-figures">
      <Figure label="Delivery">
        {KIND_LABELS[source.kind]}
        {'intervalSeconds' in source && `, every ${formatDuration(source.intervalSeconds * 1000)}`}
      </Figure>
      <Figure label="Last success">{lastSuccess === null ? 'never' : moment(lastSuccess)}</Figure>
      {nextPoll !== null && (
        <Figure label="Next poll">{polling ? 'under way' : moment(Math.max(nextPoll, now))}</Figure>
      )}
      {source.kind === 'push' && (
        <Figure label="Keep-alive">
          {source.keepAliveSeconds ? formatDuration(source.keepAliveSeconds * 1000) : 'not watched'}
        </Figure>
      )}
      {frozenAt !== null && <Figure label="Shown as of">{formatDateTime(frozenAt)}</Figure>}
      <Figure label="Live">
        <a href={routeTo('situations', { supplier: id })}>{plural(liveRecords, 'record')}</a>
      </Figure>
      {holdings.map(({ layer, items, withoutTable }) => (
        <Figure key={layer} label={LAYERS.find(({ name }) => name === layer)?.title ?? layer}>
          <a href={routeTo('situations', { supplier: id, layer })}>{plural(items, nounOf(layer))}</a>
          {withoutTable > 0 && `, ${formatCount(withoutTable)} in no table`}
        </Figure>
      ))}
      <Figure label="More">
        <a href={routeTo('messages', { supplier: id })}>Messages</a> ·{' '}
        <a href={routeTo('health', { supplier: id })}>Feed health</a>
      </Figure>
    </dl>
  );
}

function PushAddress({ url, source }: { url: string; source: PushSource }): ReactElement {
  const isLocal = /^(?:127\.|::1$)/.test(source.host);
  return (
    <section className="push-address sunken" aria-label="Address to hand over">
      <h3>Give the supplier this address</h3>
      <div className="row">
        <code className="supplier-address">{url}</code>
        <CopyButton label="Copy" text={url} />
      </div>
      <p className="muted small">
        Its WSDL is at <code>?wsdl</code>, for version 3 at <code>?wsdl=3</code>.{' '}
        {isLocal
          ? 'Only this computer can reach it; edit the supplier to listen on the network.'
          : 'Treat it like a password.'}
      </p>
    </section>
  );
}

export function SupplierDetail({ overview }: Props): ReactElement {
  const { supplier, addresses, pushUrl, savingProblem } = overview;
  const { source } = supplier;
  const { label, tone, icon } = healthBadgeOf(overview);
  return (
    <section className="pane" aria-label={supplier.name}>
      <Toolbar>
        <h2 className="truncate">{supplier.name}</h2>
        <Badge tone={tone} icon={icon}>
          {label}
        </Badge>
        {supplier.demo && <Badge tone="info">Demo</Badge>}
        <span className="spacer" />
        <SupplierActions overview={overview} />
      </Toolbar>
      <ProblemNotice overview={overview} />
      {savingProblem && (
        <Notice banner tone="warning">
          <strong>{savingProblem.message}</strong> {savingProblem.remedy}
        </Notice>
      )}
      <div className="supplier-summary stack">
        <Figures overview={overview} />
        {addresses.length > 1 && <AddressList overview={overview} />}
        {addresses.length === 1 && ('url' in source || 'path' in source) && (
          <code className="supplier-address muted">{'url' in source ? source.url : source.path}</code>
        )}
        {source.kind === 'push' && pushUrl && <PushAddress url={pushUrl} source={source} />}
      </div>
      <ExchangeLog supplier={supplier} />
    </section>
  );
}
