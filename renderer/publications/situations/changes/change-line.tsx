import { RadioTower } from 'lucide-react';
import type { ReactElement } from 'react';
import { CHANGE_LABELS, type LoggedChange } from '../../../../shared/model/logged-change.ts';
import { CURRENT_STATUSES } from '../../../../shared/publications/situations/filter/filter.ts';
import { Badge, type Tone } from '../../../ui/badge.tsx';
import { formatTime } from '../../../ui/format.ts';
import { STATUS_LABELS } from '../labels.ts';
import { RecordSymbol } from '../symbol.tsx';

const TONES: Record<LoggedChange['change'], Tone> = {
  new: 'info',
  worsened: 'error',
  eased: 'neutral',
  cleared: 'ok',
  connected: 'neutral',
  failed: 'error',
  doubted: 'warning',
  recovered: 'ok',
};

export function ChangeLine({
  line,
  supplier,
}: {
  line: LoggedChange & { unseen: boolean };
  supplier?: string;
}): ReactElement {
  const { at, change, note, record, unseen } = line;
  const isOverNow = record && change !== 'cleared' && !CURRENT_STATUSES.includes(record.statusNow);
  const remark = [note, isOverNow && `${STATUS_LABELS[record.statusNow]} since then`].filter(Boolean).join(' · ');
  return (
    <>
      {unseen && (
        <span className="change-unseen">
          <span className="visually-hidden">Unseen:</span>
        </span>
      )}
      {record ? (
        <RecordSymbol
          kind={record.kind}
          severity={record.severity}
          inactive={record.statusNow !== 'active'}
          size={30}
        />
      ) : (
        <RadioTower className="change-supplier muted" size={18} aria-hidden />
      )}
      <span className="record-line fill">
        <span className="row">
          <Badge tone={TONES[change]}>{CHANGE_LABELS[change]}</Badge>
          {record?.notReal && <Badge tone="info">Test</Badge>}
          <span className="truncate record-what">{record?.what ?? supplier}</span>
          <span className="record-aside muted numeric">{formatTime(at, Date.now(), 'minutes')}</span>
        </span>
        {record && (
          <span className={`small ${remark ? 'truncate' : 'two-lines'}`} title={record.place}>
            {record.place ?? record.id}
          </span>
        )}
        <span className={`muted small ${record ? 'truncate' : 'two-lines'}`} title={remark}>
          {remark}
        </span>
      </span>
    </>
  );
}
