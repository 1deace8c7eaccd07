import { type ReactElement, useState } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import type { DefectNote, KnownDefect, SupplierReport } from '../../../shared/reports/supplier/model.ts';
import { longestOutages } from '../../../shared/reports/supplier/outages.ts';
import {
  conclusionOf,
  contentFactsOf,
  describeDuration,
  describePeriod,
  factsOf,
  outageCount,
  shortPath,
} from '../../../shared/reports/supplier/wording.ts';
import { Button } from '../../ui/button.tsx';
import { Facts } from '../../ui/facts.tsx';
import { plural } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { DefectRow } from './defect-row.tsx';

const SHOWN_OUTAGES = 20;
const FIRST_DEFECTS = 50;

interface ReportContentProps {
  report: SupplierReport;
  onAnnotate(defectId: string, change: DefectNote): void;
}

export function ReportContent({ report, onAnnotate }: ReportContentProps): ReactElement {
  const { defects, caveats, baseline } = report;
  const { tone, headline, detail } = conclusionOf(report);
  const content = contentFactsOf(report);
  const [shown, setShown] = useState(FIRST_DEFECTS);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
    <section className="scroll report" aria-label={`Report on ${report.supplier}`} tabIndex={0}>
      <div className="stack">
        <Notice tone={tone}>
          <strong>{headline}.</strong> {detail} {caveats.join(' ')}
        </Notice>
        <Facts className="card" facts={factsOf(report)} />
        {defects.length > 0 && (
          <section className="card">
            <h2 className="eyebrow">Defects, in order of harm</h2>
            {defects.slice(0, shown).map((defect) => (
              <DefectRow key={defect.id} defect={defect} onAnnotate={(change) => onAnnotate(defect.id, change)} />
            ))}
            {defects.length > shown && (
              <Button onClick={() => setShown(defects.length)}>Show all {defects.length}</Button>
            )}
          </section>
        )}
        <Outages report={report} />
        {content.length > 0 && <Facts className="card" facts={content} />}
        <Earlier title="Mended since the earlier report" defects={baseline?.mended} />
        <Earlier title="Reported before, and not checked this time" defects={baseline?.unchecked} />
      </div>
    </section>
  );
}

function Outages({ report }: { report: SupplierReport }): ReactElement | null {
  const outages = longestOutages(report.outages, SHOWN_OUTAGES);
  const total = outageCount(report);
  if (total === 0) return null;
  return (
    <section className="card">
      <h2 className="eyebrow">
        {total > outages.length ? `The ${outages.length} longest of ${plural(total, 'outage')}` : 'Outages'}
      </h2>
      <table className="table">
        <thead>
          <tr>
            <th>When</th>
            <th>Length</th>
            <th>Cause</th>
          </tr>
        </thead>
        <tbody>
          {outages.map((outage) => (
            <tr key={`${outage.address} ${outage.from}`}>
              <td>{describePeriod(outage.from, outage.to)}</td>
              <td>{describeDuration(outage)}</td>
              <td>
                {outage.cause} {report.addresses.length > 1 && `(${outage.address}) `}
                {outage.messageId && <a href={routeTo('messages', { message: outage.messageId })}>Show the answer</a>}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Earlier({ title, defects = [] }: { title: string; defects?: KnownDefect[] }): ReactElement | null {
  if (defects.length === 0) return null;
  return (
    <section className="card stack">
      <h2 className="eyebrow">{title}</h2>
      {defects.map(({ id, message, path }) => (
        <p key={id}>
          {message} <span className="mono muted small">{shortPath(path)}</span>
        </p>
      ))}
    </section>
  );
}
