import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { routeTo } from '../../../../shared/contract/route.ts';
import type { Outcome } from '../../../../shared/model/message.ts';
import type { ChangeKind } from '../../../../shared/model/record.ts';
import type { Step } from '../../../../shared/model/recording.ts';
import { api, unwrap } from '../../../platform/api/client.ts';
import { navigate } from '../../../platform/navigation.ts';
import { Button } from '../../../ui/button.tsx';
import { formatCount, plural } from '../../../ui/format.ts';
import { Popover } from '../../../ui/popover.tsx';
import { Loaded } from '../../../ui/states.tsx';

const CHANGES: Partial<Record<ChangeKind, string>> = { added: 'New', updated: 'Changed', revived: 'Back' };
const NOT_APPLIED: Partial<Record<Outcome, string>> = {
  unreadable: 'Could not be read',
  outdated: 'Held back as an older snapshot',
  held: 'Waits for its other parts',
  incomplete: 'Its other parts never came',
};

function effectOf({ changes: { added, updated, ended }, measured, outcome }: Step): string {
  const counts = Object.entries({ new: added, changed: updated, ended }).filter(([, count]) => count > 0);
  const parts = counts.map(([word, count]) => `${formatCount(count)} ${word}`);
  if (measured > 0) parts.push(plural(measured, 'measurement'));
  return parts.join(', ') || (NOT_APPLIED[outcome] ?? 'No change');
}

function ChangedRecords({ step: { messageId, changes } }: { step: Step }): ReactElement {
  const query = useQuery({
    queryKey: ['step-changes', messageId],
    queryFn: () => unwrap(api.recordings.changes.$get({ query: { message: messageId } })),
  });
  const total = changes.added + changes.updated + changes.ended;
  return (
    <Loaded query={query}>
      {(changed) => (
        <ul>
          {changed.map(({ key, change, summary }) => (
            <li key={key} className="row">
              <span className="step-change muted">{CHANGES[change] ?? 'Ended'}</span>
              <button
                type="button"
                className="link-button truncate"
                onClick={() => navigate('situations', { record: key }, { replace: true })}
              >
                {[summary.what, summary.where ?? summary.road].filter(Boolean).join(', ')}
              </button>
              <span className="fill truncate muted">{summary.id}</span>
            </li>
          ))}
          {total > changed.length && <li className="muted">and {formatCount(total - changed.length)} more</li>}
        </ul>
      )}
    </Loaded>
  );
}

/** Names the message that the recording stands at, and what it changed. */
export function StepChanges({ step, index, count }: { step: Step; index: number; count: number }): ReactElement {
  const { messageId, supplierId, source, isStart, hasChangedRecords } = step;
  return (
    <div className="step-line row small" role="status">
      <strong className="numeric">{`${formatCount(index + 1)} of ${formatCount(count)}`}</strong>
      {isStart ? (
        <span className="truncate">The picture at the start</span>
      ) : (
        <>
          <a
            className="truncate"
            href={routeTo('messages', { supplier: supplierId, message: messageId })}
            title={source}
          >
            {source.split(/[\\/]/).findLast(Boolean) ?? 'Message'}
          </a>
          {hasChangedRecords ? (
            <Popover
              label="What this message changed"
              side="top"
              className="step-changes small"
              trigger={<Button size="small">{effectOf(step)}</Button>}
            >
              <ChangedRecords step={step} />
            </Popover>
          ) : (
            <span className="muted">{effectOf(step)}</span>
          )}
        </>
      )}
    </div>
  );
}
