import type { ReactElement } from 'react';
import type { ChangeCounts, Message, Outcome, UpdateMode } from '../../../shared/model/message.ts';
import { formatCount } from '../../ui/format.ts';

export const OUTCOMES: Record<Outcome, { brief: string; explained: string }> = {
  applied: { brief: 'no change', explained: 'Applied.' },
  'no-situations': { brief: '', explained: 'It carries no situations, so it changed no record.' },
  unreadable: { brief: 'not applied', explained: 'It could not be read, so it changed no record.' },
  outdated: { brief: 'outdated', explained: 'Not applied: it was published before the last snapshot that was.' },
  held: { brief: 'waiting', explained: 'It is one part of a delivery, and is applied when the rest has come.' },
  incomplete: { brief: 'incomplete', explained: 'Not applied: it is one part of a delivery that never came whole.' },
};

const MODES: Record<UpdateMode, string> = {
  snapshot: 'Snapshot',
  situation: 'Situation update',
  record: 'Record update',
};

/** Such as "Snapshot", "Keep-alive" or "MeasuredDataPublication". */
export function kindOfMessage({ mode, publication, exchange, verdict, arrival }: Message): string {
  if (verdict === 'unreadable') return (arrival.httpStatus ?? 0) >= 400 ? `HTTP ${arrival.httpStatus}` : 'Message';
  if (mode && publication === 'SituationPublication') return MODES[mode];
  if (publication) return publication;
  if (exchange.deliveryBreak) return 'Delivery break';
  return exchange.keepAlive ? 'Keep-alive' : exchange.root.replace(/Input$/, '');
}

/** The last part of its address or path. */
export const sourceName = ({ arrival }: Message): string => arrival.source.split(/[\\/]/).findLast(Boolean) ?? '';

/** The name of the file that it came from, unless the supplier is called after that. */
export function ownFileName(message: Message, supplier: string): string | undefined {
  const name = message.arrival.channel === 'file' ? sourceName(message) : undefined;
  return name === supplier ? undefined : name;
}

export const describeChanges = ({ added, updated, ended }: ChangeCounts): string =>
  `${formatCount(added)} added, ${formatCount(updated)} updated, ${formatCount(ended)} ended`;

/** What a message changed, as "+3 ~1 −2", or why it changed nothing. */
export function Changes({ message: { changes, outcome } }: { message: Message }): ReactElement {
  const parts = [
    { sign: '+', tone: 'ok', count: changes.added },
    { sign: '~', tone: 'info', count: changes.updated },
    { sign: '−', tone: 'warning', count: changes.ended },
  ].filter(({ count }) => count > 0);
  if (parts.length === 0) return <span className="message-changes muted">{OUTCOMES[outcome].brief}</span>;
  return (
    <span className="message-changes" title={describeChanges(changes)}>
      {parts.map(({ sign, tone, count }) => (
        <span key={sign} className="toned" data-tone={tone}>{`${sign}${formatCount(count)} `}</span>
      ))}
    </span>
  );
}
