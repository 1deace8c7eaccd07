import { MoveRight } from 'lucide-react';
import { KINDS } from '../../../../shared/model/record.ts';
import { KIND_LABELS } from '../labels.ts';
import { GRADES, type Grade, RecordSymbol } from '../symbol.tsx';

const GRADE_LABELS: Record<Grade, string> = { high: 'High', medium: 'Medium', low: 'Low', unknown: 'Not stated' };

export const fullLegend = (
  <>
    <h2 className="eyebrow">Kind</h2>
    <ul className="legend-list">
      {KINDS.map((kind) => (
        <li key={kind} className="row">
          <RecordSymbol kind={kind} severity="unknown" size={26} />
          {KIND_LABELS[kind]}
        </li>
      ))}
    </ul>
    <h2 className="eyebrow">Severity</h2>
    <ul className="legend-list">
      {GRADES.map((grade) => (
        <li key={grade} className="row">
          <RecordSymbol severity={grade} size={26} />
          {GRADE_LABELS[grade]}
        </li>
      ))}
    </ul>
    <h2 className="eyebrow">Marks</h2>
    <ul className="legend-list">
      <li className="row">
        <RecordSymbol severity="unknown" inactive size={26} />
        Not in force
      </li>
      <li className="row">
        <span className="legend-mark" data-mark="urgent" />
        Accident, wrong-way driver
      </li>
      <li className="row">
        <span className="legend-mark" data-mark="approximate" />
        Approximate place
      </li>
      <li className="row">
        <span className="legend-mark" data-mark="stale">
          ?
        </span>
        Possibly stale
      </li>
      <li className="row">
        <span className="legend-mark" data-mark="cluster">
          9
          <RecordSymbol severity="high" size={12} />
        </span>
        Several records
      </li>
      <li className="row">
        <MoveRight className="legend-mark" color="var(--detour)" aria-hidden />
        Detour
      </li>
    </ul>
  </>
);

export const briefLegend = GRADES.map((grade) => (
  <span key={grade} className="legend-grade muted">
    <RecordSymbol severity={grade} size={14} />
    {GRADE_LABELS[grade]}
  </span>
));
