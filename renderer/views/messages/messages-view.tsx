import './messages.css';
import { FileCode, Inbox, SearchX } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import type { RouteParameters } from '../../../shared/contract/route.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { navigate, useRoute } from '../../platform/navigation.ts';
import { Button } from '../../ui/button.tsx';
import { formatCount } from '../../ui/format.ts';
import { Split } from '../../ui/split.tsx';
import { EmptyState, Loaded } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { MessageDetail } from './message-detail.tsx';
import { MessageFilters } from './message-filters.tsx';
import { MessageList } from './message-list.tsx';
import { type MessageFilter, useMessage, useMessages } from './queries.ts';
import { ExportMenu, ReportMenu } from './save-menus.tsx';
import { narrows } from './scope.ts';
import { ValidateAgain } from './validate-again.tsx';

const show = (parameters: RouteParameters<'messages'>): void => navigate('messages', parameters, { replace: true });

/** A message that a link has opened replaces what was chosen in the list. */
function selectionOf(current: string | undefined, chosen: string[]): string[] {
  if (current === undefined) return [];
  return chosen.includes(current) ? chosen : [current];
}

export function MessagesView(): ReactElement {
  const route = useRoute('messages');
  const [narrowing, setNarrowing] = useState<MessageFilter>({});
  const filter = { ...narrowing, supplierId: route.supplier };
  const messages = useMessages(filter);
  const overviews = useSuppliers().data;
  const supplierName = (id: string): string =>
    overviews?.find(({ supplier }) => supplier.id === id)?.supplier.name ?? '';

  const [chosen, setChosen] = useState<string[]>([]);
  const current = route.message;
  const selection = selectionOf(current, chosen);

  // The newest is opened once, and then stays: a new delivery must not replace the message being read.
  const newest = messages.data?.[0]?.id;
  useEffect(() => {
    if (!current && newest) show({ ...route, message: newest });
  }, [current, newest, route]);

  function setFilter(next: MessageFilter): void {
    setNarrowing(next);
    setChosen([]);
    show({ supplier: next.supplierId, tab: route.tab });
  }

  function select(id: string, ids: string[]): void {
    setChosen(ids);
    const compare = ids.length === 2 ? ids.find((other) => other !== id) : undefined;
    show({ supplier: route.supplier, message: id, tab: route.tab, compare });
  }

  const list = (
    <Loaded query={messages}>
      {(items) =>
        items.length === 0 ? (
          <NoMessages filtered={narrows(filter)} onClear={() => setFilter({})} />
        ) : (
          <MessageList
            messages={items}
            supplierName={supplierName}
            current={current}
            selection={selection}
            onSelect={select}
            onEndReached={() => messages.hasNextPage && messages.fetchNextPage()}
          />
        )
      }
    </Loaded>
  );
  const detail = current ? (
    <Opened key={current} id={current} route={route} supplierName={supplierName} />
  ) : (
    <EmptyState icon={FileCode} title="No message selected" />
  );
  return (
    <div className="pane">
      <Toolbar>
        <MessageFilters filter={filter} onChange={setFilter} />
        <span className="spacer" />
        {selection.length > 1 && <span className="muted">{formatCount(selection.length)} selected</span>}
        <ValidateAgain ids={selection} filter={filter} />
        <ReportMenu
          ids={selection}
          filter={filter}
          supplierId={messages.data?.find(({ id }) => id === current)?.supplierId}
        />
        <ExportMenu ids={selection} filter={filter} />
      </Toolbar>
      {messages.data?.length === 0 && !current ? (
        list
      ) : (
        <Split
          id="messages"
          panes={[
            { id: 'list', size: 330, minSize: 220, content: list },
            { id: 'detail', minSize: 560, content: detail },
          ]}
        />
      )}
    </div>
  );
}

interface OpenedProps {
  id: string;
  route: RouteParameters<'messages'>;
  supplierName(id: string): string;
}

function Opened({ id, route, supplierName }: OpenedProps): ReactElement {
  return (
    <Loaded query={useMessage(id)}>
      {(message) => <MessageDetail message={message} supplier={supplierName(message.supplierId)} route={route} />}
    </Loaded>
  );
}

function NoMessages({ filtered, onClear }: { filtered: boolean; onClear(): void }): ReactElement {
  if (filtered) {
    return (
      <EmptyState
        icon={SearchX}
        title="No message matches"
        actions={<Button onClick={onClear}>Show all messages</Button>}
      />
    );
  }
  const add = (
    <Button variant="primary" onClick={() => navigate('suppliers', { add: 1 })}>
      Add a supplier
    </Button>
  );
  return (
    <EmptyState icon={Inbox} title="No messages yet" actions={add}>
      Every delivery is kept here as it came, with its findings. Add a supplier, or drop a DATEX II file on the window.
    </EmptyState>
  );
}
