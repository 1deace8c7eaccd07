import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ArrowLeftRight } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Time } from '../../../shared/base/time.ts';
import type { Attempt } from '../../../shared/model/attempt.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { TONE_ICONS } from '../../ui/badge.tsx';
import { Button } from '../../ui/button.tsx';
import { formatDuration, formatTime } from '../../ui/format.ts';
import { Split } from '../../ui/split.tsx';
import { EmptyState, Loaded } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { AttemptDetail } from './attempt-detail.tsx';

const PAGE = 200;

const keyOf = ({ at, messageId, request, result }: Attempt): string => `${at} ${messageId ?? request.url + result}`;

function AttemptRow({ attempt: { at, address, ok, status, result, durationMs } }: { attempt: Attempt }): ReactElement {
  const tone = ok ? 'ok' : 'error';
  const Icon = TONE_ICONS[tone];
  return (
    <>
      <Icon size={14} className="toned" data-tone={tone} role="img" aria-label={ok ? 'Worked' : 'Failed'} />
      <span className="attempt-time numeric">{formatTime(at)}</span>
      <span className="attempt-status numeric muted">{status ?? '–'}</span>
      <span className="truncate spacer">
        {address && <span className="muted">{address}: </span>}
        {result}
      </span>
      <span className="numeric muted">{formatDuration(durationMs)}</span>
    </>
  );
}

interface AttemptLogProps {
  queryKey: string[];
  load(query: { to?: string; limit: string }): Promise<Attempt[]>;
  supplier?: Supplier;
}

export function ExchangeLog({ supplier }: { supplier: Supplier }): ReactElement {
  const param = { id: supplier.id };
  const load: AttemptLogProps['load'] = (query) => unwrap(api.suppliers[':id'].attempts.$get({ param, query }));
  return <AttemptLog queryKey={['attempts', supplier.id]} load={load} supplier={supplier} />;
}

export function AttemptLog({ queryKey, load, supplier }: AttemptLogProps): ReactElement {
  const [to, setTo] = useState<Time>();
  const [chosen, setChosen] = useState<Attempt>();
  const query = useQuery({
    queryKey: [...queryKey, to],
    queryFn: () => load({ to: to?.toString(), limit: String(PAGE) }),
    placeholderData: keepPreviousData,
  });
  // Two senders can be refused within one millisecond.
  const attempts = [...new Map(query.data?.map((attempt) => [keyOf(attempt), attempt])).values()];
  const shown = chosen ?? attempts[0];

  function followNewest(): void {
    setTo(undefined);
    setChosen(undefined);
  }

  if (!shown) {
    return (
      <Loaded query={query}>
        {() => (
          <EmptyState icon={ArrowLeftRight} title="Nothing has been exchanged yet">
            Each request and each push will be listed here, with its headers and what came of it.
          </EmptyState>
        )}
      </Loaded>
    );
  }
  const list = (
    <div className="pane">
      <Toolbar>
        <h3>Exchange log</h3>
        <span className="spacer" />
        {(to !== undefined || chosen) && (
          <Button size="small" variant="ghost" onClick={followNewest}>
            Follow the newest
          </Button>
        )}
        {query.data?.length === PAGE && (
          <Button size="small" variant="ghost" onClick={() => setTo(attempts.at(-1)?.at)}>
            Older
          </Button>
        )}
      </Toolbar>
      <VirtualList
        label="Exchange log"
        items={attempts}
        keyOf={keyOf}
        rowHeight={30}
        selectedKey={keyOf(shown)}
        onSelect={(attempt) => setChosen(attempt)}
      >
        {(attempt) => <AttemptRow attempt={attempt} />}
      </VirtualList>
    </div>
  );
  return (
    <Split
      id="exchange-log"
      panes={[
        { id: 'list', minSize: 280, content: list },
        { id: 'attempt', size: '50%', minSize: 280, content: <AttemptDetail attempt={shown} supplier={supplier} /> },
      ]}
    />
  );
}
