import { Pin } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Message } from '../../../shared/model/message.ts';
import { formatDateTime, formatDuration, formatSize, formatTime } from '../../ui/format.ts';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { SeverityCounts, VerdictBadge } from '../../widgets/findings/verdict-badge.tsx';
import { Changes, kindOfMessage, ownFileName } from './outcome.tsx';

interface MessageListProps {
  messages: Message[];
  supplierName(id: string): string;
  /** The message that is shown, and all that are selected. */
  current: string | undefined;
  selection: string[];
  onSelect(current: string, selection: string[]): void;
  onEndReached(): void;
}

const idOf = (message: Message): string => message.id;

export function MessageList(props: MessageListProps): ReactElement {
  const { messages, current, selection } = props;

  function select({ id }: Message, { range, toggle }: { range: boolean; toggle: boolean }): void {
    const ids = messages.map(idOf);
    const anchor = ids.indexOf(selection[0] ?? id);
    const index = ids.indexOf(id);
    let next = [id];
    if (toggle) next = selection.includes(id) ? selection.filter((other) => other !== id) : [...selection, id];
    // The anchor stays first, so that the next range starts from it too.
    else if (range && anchor >= 0)
      next = anchor <= index ? ids.slice(anchor, index + 1) : ids.slice(index, anchor + 1).reverse();
    props.onSelect(next.at(-1) ?? id, next);
  }

  const selected = new Set(selection);
  return (
    <VirtualList
      label="Messages"
      items={messages}
      keyOf={idOf}
      rowHeight={50}
      selectedKey={current}
      isSelected={({ id }) => selected.has(id)}
      onSelect={select}
      onEndReached={props.onEndReached}
    >
      {(message) => <Row message={message} supplier={props.supplierName(message.supplierId)} />}
    </VirtualList>
  );
}

function Row({ message, supplier }: { message: Message; supplier: string }): ReactElement {
  const { receivedAt, size, transferMs, processingMs } = message;
  const file = ownFileName(message, supplier);
  const facts = [formatSize(size), formatDuration(transferMs + processingMs), kindOfMessage(message)];
  return (
    <div className="message-row">
      <div className="row">
        <time className="numeric" title={formatDateTime(receivedAt)}>
          {formatTime(receivedAt)}
        </time>
        <span className="truncate fill" title={message.arrival.source}>
          {file ?? supplier} <span className="muted">{file && supplier}</span>
        </span>
        {message.pinned && <Pin size={12} role="img" aria-label="Pinned" aria-hidden={false} />}
        <VerdictBadge verdict={message.verdict} />
      </div>
      <div className="row small">
        <span className="muted truncate fill">{facts.join(' · ')}</span>
        <Changes message={message} />
        <SeverityCounts ruleCounts={message.ruleCounts} />
      </div>
    </div>
  );
}
