import { type ReactElement, useMemo } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import { lastMoment, statusConflictAt } from '../../../shared/datex/validity/status.ts';
import type { Comment } from '../../../shared/model/record.ts';
import { inSameSituation } from '../../../shared/publications/situations/filter/order.ts';
import { commentsIn } from '../../../shared/publications/situations/reading/comments.ts';
import { Facts } from '../../ui/facts.tsx';
import { formatDateTime } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { CONFLICT_LABELS, PROBABILITY_LABELS, SRTI_LABELS, STATUS_LABELS } from './labels.ts';
import { RecordSymbol } from './symbol.tsx';
import { useLanguage } from './use-language.ts';
import type { SelectedRecord } from './use-selection.ts';
import type { SituationsViewModel } from './view-model.ts';

const MAX_RELATED = 50;

const paragraphsOf = (comments: Comment[], tagged: boolean): ReactElement[] =>
  comments.map(({ text, language }) => (
    <p key={`${language} ${text}`} className="record-comment" dir="auto">
      {tagged && language && <span className="eyebrow">{language} </span>}
      {text.replace(/\n\s*\n/g, '\n\n')}
    </p>
  ));

function Comments({ title, comments }: { title: string; comments: Comment[] }): ReactElement {
  const preferred = commentsIn(comments, useLanguage());
  const others = comments.filter((comment) => !preferred.includes(comment));
  return (
    <section>
      <h3 className="eyebrow">{title}</h3>
      {paragraphsOf(preferred, false)}
      {others.length > 0 && (
        <details>
          <summary className="muted small">In other languages</summary>
          {paragraphsOf(others, true)}
        </details>
      )}
    </section>
  );
}

function UnplacedNotice({ reason = 'The record gives no location.' }: { reason?: string }): ReactElement {
  return (
    <Notice tone="warning">
      <strong>Not on the map.</strong> {reason}{' '}
      {reason.includes('ALERT-C') && <a href={routeTo('settings', { section: 'locations' })}>Location tables</a>}
    </Notice>
  );
}

export interface RecordOverviewProps {
  record: SelectedRecord;
  model: SituationsViewModel;
  onSelect(key: number): void;
}

function Related({ record, model: { all }, onSelect }: RecordOverviewProps): ReactElement | null {
  const related = useMemo(
    () => all.filter((entry) => inSameSituation(entry, record) && entry.row.key !== record.row.key),
    [all, record],
  );
  if (related.length === 0) return null;
  return (
    <section>
      <h3 className="eyebrow">Also in this situation</h3>
      {related.slice(0, MAX_RELATED).map(({ row: { key, summary }, status }) => (
        <button key={key} type="button" className="row record-related" onClick={() => onSelect(key)}>
          <RecordSymbol kind={summary.kind} severity={summary.severity} inactive={status !== 'active'} size={22} />
          <span className="truncate">{summary.what}</span>
          <span className="record-aside muted">{STATUS_LABELS[status]}</span>
        </button>
      ))}
      {related.length > MAX_RELATED && <p className="muted small">and {related.length - MAX_RELATED} more</p>}
    </section>
  );
}

function RecordFacts({
  record: { row },
  supplierName,
}: {
  record: SelectedRecord;
  supplierName?: string;
}): ReactElement {
  const { validity, versionTime, srti, probability, anchor, type, id, version, situationId } = row.summary;
  const time = (moment: number | undefined): string | undefined =>
    moment === undefined ? undefined : formatDateTime(moment);
  const facts = {
    Start: time(validity.start),
    End: time(validity.end ?? lastMoment(validity)) ?? 'Not stated',
    Likelihood: probability && PROBABILITY_LABELS[probability],
    Safety: srti && `${SRTI_LABELS[srti]} (SRTI ${srti})`,
    Position: anchor && `${anchor[1].toFixed(5)}, ${anchor[0].toFixed(5)}`,
    Supplier: <a href={routeTo('suppliers', { supplier: row.supplierId })}>{supplierName}</a>,
    Changed: time(versionTime),
    Received: <a href={routeTo('messages', { message: row.messageId, ...row.spot })}>{time(row.since)}</a>,
    Type: type,
    Record: `${id}${version && `, version ${version}`}`,
    Situation: situationId,
  };
  return <Facts facts={Object.entries(facts)} className="numeric" />;
}

export function RecordOverview(props: RecordOverviewProps): ReactElement {
  const { record, model } = props;
  const { summary, supplierId } = record.row;
  const overview = model.suppliers.find(({ supplier }) => supplier.id === supplierId);
  const frozenAt = model.frozen[supplierId];
  const conflict = statusConflictAt(record.row, model.momentOf(record.row));
  const notes = [
    frozenAt !== undefined && `From a file, and shown as of ${formatDateTime(frozenAt)}.`,
    summary.approximate && 'The place on the map is approximate.',
    summary.detourBounds && 'The green line with arrows is the detour.',
    summary.placeNote,
  ].filter(Boolean);
  return (
    <div className="record-overview stack">
      {model.stale.has(supplierId) && (
        <Notice tone="warning">
          <strong>This record may have changed or ended.</strong>{' '}
          {model.doubted.find((one) => one.overview === overview)?.reason ??
            overview?.problem ??
            'Its supplier is paused.'}
        </Notice>
      )}
      {conflict && (
        <Notice tone="warning">
          {CONFLICT_LABELS[conflict].sentence} To go by the times, set “Let the times decide” for{' '}
          <a href={routeTo('suppliers', { supplier: supplierId })}>this supplier</a>.
        </Notice>
      )}
      {!summary.anchor && <UnplacedNotice reason={summary.unplaced} />}
      {summary.impact && (
        <section>
          <h3 className="eyebrow">Effect on traffic</h3>
          <ul className="record-impact">
            {summary.impact.map((phrase) => (
              <li key={phrase}>{phrase}</li>
            ))}
          </ul>
        </section>
      )}
      {summary.comments && <Comments title="Comments" comments={summary.comments} />}
      {summary.internalComments && (
        <Comments title="Internal, not for the public" comments={summary.internalComments} />
      )}
      <Related {...props} />
      {notes.length > 0 && <Notice tone="neutral">{notes.join(' ')}</Notice>}
      <section>
        <h3 className="eyebrow">Record</h3>
        <RecordFacts record={record} supplierName={overview?.supplier.name} />
      </section>
    </div>
  );
}
