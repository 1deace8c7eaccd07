import '../../widgets/compare/compare.css';
import { useQuery } from '@tanstack/react-query';
import { Equal, GitCompareArrows } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Message } from '../../../shared/model/message.ts';
import type { RecordDifference } from '../../../shared/reports/compare/records.ts';
import { unwrap } from '../../platform/api/client.ts';
import { Badge, type Tone } from '../../ui/badge.tsx';
import { Checkbox, Select } from '../../ui/fields.tsx';
import { formatCount, formatDateTime, plural } from '../../ui/format.ts';
import { Split } from '../../ui/split.tsx';
import { EmptyState, Loaded, Notice } from '../../ui/states.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { VirtualList } from '../../ui/virtual-list.tsx';
import { DifferenceDetail, type MessagePair } from './difference-detail.tsx';
import { sourceName } from './outcome.tsx';
import { messageApi, useMessages } from './queries.ts';

const TONES: Record<RecordDifference['kind'], Tone> = {
  added: 'ok',
  changed: 'info',
  removed: 'warning',
  same: 'neutral',
};

interface MessageComparisonProps {
  message: Message;
  /** Default: the supplier's situation publication before this one. */
  otherId: string | undefined;
  onChoose(otherId: string): void;
}

export function MessageComparison({ message, otherId, onChoose }: MessageComparisonProps): ReactElement {
  const earlier = useMessages({ supplierId: message.supplierId, to: message.receivedAt }).data ?? [];
  const [ignoreStamps, setIgnoreStamps] = useState(false);
  const recent = useMessages({}).data ?? [];
  const comparable = ({ id, publication, verdict }: Message): boolean =>
    id !== message.id && publication === 'SituationPublication' && verdict !== 'unreadable';
  const other = otherId ?? earlier.find(comparable)?.id;
  const options = new Map(
    [...recent, ...earlier]
      .filter(comparable)
      .map((each) => [
        each.id,
        `${formatDateTime(each.receivedAt)} · ${sourceName(each)} · ${plural(each.records, 'record')}`,
      ]),
  );
  const unlisted = { value: other ?? '', label: other ? 'The other selected message' : 'Choose a message' };
  const listed = Array.from(options, ([value, label]) => ({ value, label }));
  // Ids sort by time of receipt.
  const pair = other ? ([other, message.id].sort() as MessagePair) : undefined;
  return (
    <div className="pane">
      <Toolbar>
        <span className="muted">With</span>
        <Select
          aria-label="Message to compare with"
          value={other ?? ''}
          options={options.has(unlisted.value) ? listed : [unlisted, ...listed]}
          onChange={onChoose}
        />
        <Checkbox
          label="Ignore time and version"
          title="A record counts as unchanged if only its version or the times of its writing differ"
          checked={ignoreStamps}
          onChange={setIgnoreStamps}
        />
      </Toolbar>
      {pair ? (
        <Differences key={`${pair} ${ignoreStamps}`} pair={pair} ignoreStamps={ignoreStamps} />
      ) : (
        <EmptyState icon={GitCompareArrows} title="This supplier has no earlier message">
          Choose one above, or select any two messages in the list with Ctrl or ⌘.
        </EmptyState>
      )}
    </div>
  );
}

function Differences({ pair, ignoreStamps }: { pair: MessagePair; ignoreStamps: boolean }): ReactElement {
  const [before, id] = pair;
  const comparison = useQuery({
    queryKey: ['message-comparison', pair, ignoreStamps],
    queryFn: ({ signal }) =>
      unwrap(
        messageApi.comparison.$get(
          { param: { id }, query: { before, ignoreStamps: String(ignoreStamps) } },
          { init: { signal } },
        ),
      ),
  });
  return (
    <Loaded query={comparison}>
      {({ counts, differences }) => (
        <>
          <p className="difference-counts row">
            {Object.entries(counts).map(([kind, count]) => (
              <Badge key={kind} tone={count ? TONES[kind as keyof typeof counts] : 'neutral'}>
                {formatCount(count)} {kind === 'same' ? 'unchanged' : kind}
              </Badge>
            ))}
            <span className="muted small">from the earlier message to the later</span>
          </p>
          {differences.length < counts.added + counts.changed + counts.removed && (
            <Notice banner>The list holds the first {formatCount(differences.length)} differences.</Notice>
          )}
          <DifferenceList pair={pair} differences={differences} />
        </>
      )}
    </Loaded>
  );
}

const keyOf = ({ kind, before, after }: RecordDifference): string => `${kind} ${(after ?? before).spot.path}`;

function DifferenceList({ pair, differences }: { pair: MessagePair; differences: RecordDifference[] }): ReactElement {
  const [selected, setSelected] = useState(differences[0]);
  if (!selected) return <EmptyState icon={Equal} title="Both messages carry the same records" />;
  const list = (
    <VirtualList<RecordDifference>
      label="Records that differ"
      items={differences}
      keyOf={keyOf}
      rowHeight={44}
      selectedKey={keyOf(selected)}
      onSelect={setSelected}
    >
      {({ kind, before, after }) => (
        <>
          <span className="difference-kind">
            <Badge tone={TONES[kind]}>{kind}</Badge>
          </span>
          <span className="difference-name">
            <span className="truncate">{(after ?? before).type}</span>
            <span className="muted small truncate">{(after ?? before).id}</span>
          </span>
        </>
      )}
    </VirtualList>
  );
  return (
    <Split
      id="comparison"
      panes={[
        { id: 'list', size: '28%', minSize: 200, content: list },
        { id: 'record', minSize: 300, content: <DifferenceDetail pair={pair} difference={selected} /> },
      ]}
    />
  );
}
