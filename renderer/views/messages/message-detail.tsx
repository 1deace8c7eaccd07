import { useMutation } from '@tanstack/react-query';
import { PencilLine, Pin } from 'lucide-react';
import type { ReactElement } from 'react';
import { type RouteParameters, routeTo } from '../../../shared/contract/route.ts';
import { encodingName } from '../../../shared/model/message.ts';
import { queryClient, unwrap } from '../../platform/api/client.ts';
import { navigate } from '../../platform/navigation.ts';
import { Button } from '../../ui/button.tsx';
import { formatDateTime, plural } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { Tabs } from '../../ui/tabs.tsx';
import { VerdictBadge } from '../../widgets/findings/verdict-badge.tsx';
import { createXmlText } from '../../widgets/xml/xml-text.ts';
import { ProfileOffer } from '../schemas/profile-offer.tsx';
import { scratchPad } from '../scratch/scratch-pad.ts';
import { DeliveryFacts } from './delivery-facts.tsx';
import { MessageComparison } from './message-comparison.tsx';
import { MessageXml } from './message-xml.tsx';
import { kindOfMessage, OUTCOMES, ownFileName } from './outcome.tsx';
import { messageApi, type PagedMessage, pageQuery } from './queries.ts';

const TABS = ['xml', 'delivery', 'compare'] as const;

interface MessageDetailProps {
  message: PagedMessage;
  supplier: string;
  route: RouteParameters<'messages'>;
}

export function MessageDetail({ message, supplier, route }: MessageDetailProps): ReactElement {
  const { line, column } = route;
  const start = Number(line) ? { line: Number(line), column: Number(column) || 1 } : undefined;
  const change = (parameters: RouteParameters<'messages'>): void =>
    navigate('messages', { ...route, ...parameters }, { replace: true });
  const facts = [
    ownFileName(message, supplier),
    message.version && `Version ${message.version}`,
    message.verdict !== 'unreadable' && kindOfMessage(message),
    message.records > 0 && plural(message.records, 'record'),
  ];
  const comparison = (
    <MessageComparison message={message} otherId={route.compare} onChoose={(compare) => change({ compare })} />
  );
  return (
    <section className="pane" aria-label="Message">
      <header className="message-header row">
        <h2 className="truncate">
          <a href={routeTo('suppliers', { supplier: message.supplierId })}>{supplier}</a>
        </h2>
        <span className="muted numeric">{formatDateTime(message.receivedAt)}</span>
        <VerdictBadge verdict={message.verdict} />
        <span className="muted truncate fill">{facts.filter(Boolean).join(' · ')}</span>
      </header>
      <Notices message={message} />
      <Tabs
        label="Parts of the message"
        value={TABS.find((tab) => tab === route.tab) ?? 'xml'}
        onChange={(tab) => change({ tab })}
        tabs={[
          {
            id: 'xml',
            label: encodingName(message),
            content: <MessageXml key={`${line}:${column}`} message={message} start={start} />,
          },
          { id: 'delivery', label: 'Delivery and headers', content: <DeliveryFacts message={message} /> },
          { id: 'compare', label: 'Compare', content: comparison },
        ]}
        actions={
          <>
            {message.pages.length === 1 && <EditButton message={message} />}
            <PinButton message={message} />
          </>
        }
      />
    </section>
  );
}

function Notices({ message }: { message: PagedMessage }): ReactElement {
  const { cause, outcome } = message;
  const unapplied = outcome === 'outdated' || outcome === 'held' || outcome === 'incomplete';
  return (
    <>
      {cause && (
        <Notice banner tone="error">
          {cause}
        </Notice>
      )}
      {unapplied && (
        <Notice banner tone="warning">
          {OUTCOMES[outcome].explained}
        </Notice>
      )}
      {message.needsProfile && <ProfileOffer key={message.id} message={message} />}
    </>
  );
}

function EditButton({ message: { id, supplierId } }: { message: PagedMessage }): ReactElement {
  const edit = useMutation({
    async mutationFn() {
      const { text } = await queryClient.fetchQuery(pageQuery(id, 0));
      scratchPad.set({ xmlText: createXmlText(text), supplierId });
      navigate('scratch');
    },
  });
  return (
    <Button
      size="small"
      variant="ghost"
      icon={PencilLine}
      title="Replaces the text in the scratch pad."
      onClick={() => edit.mutate()}
    >
      Edit a copy
    </Button>
  );
}

function PinButton({ message: { id, pinned } }: { message: PagedMessage }): ReactElement {
  const pin = useMutation({
    mutationFn: () => unwrap(messageApi.pin.$put({ param: { id }, json: { pinned: !pinned } })),
  });
  return (
    <Button
      size="small"
      variant="ghost"
      icon={Pin}
      aria-pressed={pinned}
      title="A pinned message is never cleaned out of the archive."
      onClick={() => pin.mutate()}
    >
      {pinned ? 'Pinned' : 'Pin'}
    </Button>
  );
}
