import { type ReactElement, useState } from 'react';
import type { ChangeKind, RecordRevision } from '../../../shared/model/record.ts';
import { navigate } from '../../platform/navigation.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Field, Select } from '../../ui/fields.tsx';
import { formatDateTime } from '../../ui/format.ts';
import { Loaded } from '../../ui/states.tsx';
import { RecordComparison } from '../../widgets/compare/record-comparison.tsx';
import { travelTo } from '../../widgets/timeline/time-travel.ts';
import { END_REASON_LABELS, SEVERITY_LABELS } from './labels.ts';
import { useRevision } from './use-revision.ts';

const SHOWN_AT_A_TIME = 50;
const CHANGE_LABELS: Record<ChangeKind, string> = {
  added: 'Added',
  updated: 'Updated',
  revived: 'Live again',
  ended: 'Ended',
  cancelled: 'Cancelled',
};

const headingOf = ({ change, summary: { version } }: RecordRevision): string =>
  `${CHANGE_LABELS[change]}${version && `, version ${version}`}`;

/** What an operator would notice between two versions. */
function differencesOf({ summary: before }: RecordRevision, { summary: after, endReason }: RecordRevision): string {
  const differs = (read: (summary: typeof after) => unknown): boolean =>
    JSON.stringify(read(before)) !== JSON.stringify(read(after));
  const notes = [
    endReason && END_REASON_LABELS[endReason],
    differs(({ what }) => what) && `now “${after.what}”`,
    differs(({ severity }) => severity) &&
      `severity ${SEVERITY_LABELS[before.severity]} → ${SEVERITY_LABELS[after.severity]}`.toLowerCase(),
    differs(({ impact }) => impact) && (after.impact?.join(', ') ?? 'no effect on traffic any more'),
    differs(({ validity }) => validity) && 'times changed',
    differs(({ anchor, bounds, where }) => [anchor, bounds, where]) && 'place changed',
    differs(({ comments }) => comments) && 'comment changed',
  ];
  return notes.filter(Boolean).join(' · ');
}

interface ComparisonProps {
  history: RecordRevision[];
  index: number;
  onClose(): void;
}

function ComparisonDialog({ history, index, onClose }: ComparisonProps): ReactElement {
  const [pair, setPair] = useState({
    before: String(history[index - 1]?.revision),
    after: String(history[index]?.revision),
  });
  const [before, after] = [useRevision(Number(pair.before)), useRevision(Number(pair.after))];
  const options = history.map((version) => ({
    value: String(version.revision),
    label: `${formatDateTime(version.since)} · ${headingOf(version)}`,
  }));
  return (
    <Dialog size="full" title="Compare two versions" description={history[index]?.summary.id} onClose={onClose}>
      <div className="field-row">
        <Field label="From">
          <Select value={pair.before} options={options} onChange={(value) => setPair({ ...pair, before: value })} />
        </Field>
        <Field label="To">
          <Select value={pair.after} options={options} onChange={(value) => setPair({ ...pair, after: value })} />
        </Field>
      </div>
      <Loaded query={before}>
        {(earlier) => (
          <Loaded query={after}>
            {(later) => <RecordComparison before={earlier.xml.record} after={later.xml.record} />}
          </Loaded>
        )}
      </Loaded>
    </Dialog>
  );
}

export function RecordHistory({ history, shown }: { history: RecordRevision[]; shown: RecordRevision }): ReactElement {
  const [limit, setLimit] = useState(SHOWN_AT_A_TIME);
  const [compared, setCompared] = useState<number>();
  return (
    <div className="stack padded">
      <ol className="record-history">
        {[...history.entries()]
          .reverse()
          .slice(0, limit)
          .map(([index, version]) => (
            <li key={version.revision} aria-current={version === shown}>
              <span className="row">
                <strong className="truncate">{headingOf(version)}</strong>
                <time className="record-aside muted numeric">{formatDateTime(version.since)}</time>
              </span>
              <p className="muted small">{differencesOf(history[index - 1] ?? version, version)}</p>
              <span className="row small record-history-links">
                {index > 0 && (
                  <button type="button" className="link-button" onClick={() => setCompared(index)}>
                    Compare
                  </button>
                )}
                <button type="button" className="link-button" onClick={() => travelTo(version.since)}>
                  Go to this moment
                </button>
                <button
                  type="button"
                  className="link-button"
                  onClick={() => navigate('messages', { message: version.messageId, ...version.spot })}
                >
                  Message
                </button>
              </span>
            </li>
          ))}
      </ol>
      {history.length > limit && (
        <Button onClick={() => setLimit(limit + SHOWN_AT_A_TIME)}>Show earlier versions</Button>
      )}
      {compared !== undefined && (
        <ComparisonDialog history={history} index={compared} onClose={() => setCompared(undefined)} />
      )}
    </div>
  );
}
