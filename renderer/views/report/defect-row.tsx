import { ChevronRight } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import type { Defect, DefectNote, Example } from '../../../shared/reports/supplier/model.ts';
import {
  describePeriod,
  describePresence,
  describeReach,
  headerLines,
  severityWord,
  shortPath,
  shownTime,
} from '../../../shared/reports/supplier/wording.ts';
import { Badge } from '../../ui/badge.tsx';
import { Facts } from '../../ui/facts.tsx';
import { Checkbox, Field, TextArea } from '../../ui/fields.tsx';

interface DefectProps {
  defect: Defect;
  onAnnotate(change: DefectNote): void;
}

export function DefectRow({ defect, onAnnotate }: DefectProps): ReactElement {
  const { severity, message, path, baseline, accepted, note } = defect;
  const [isOpen, setOpen] = useState(false);
  return (
    <details className="defect" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary className="row">
        <ChevronRight size={14} aria-hidden />
        <span className="defect-severity">
          <Badge tone={accepted ? 'neutral' : severity}>{severityWord(defect)}</Badge>
        </span>
        <span className="fill">
          {message} <span className="mono muted small">{shortPath(path)}</span>
        </span>
        {note && <Badge>noted</Badge>}
        {accepted && <Badge tone="ok">accepted</Badge>}
        {baseline && (
          <Badge tone={({ new: 'info', mended: 'ok', 'still there': 'neutral' } as const)[baseline]}>{baseline}</Badge>
        )}
        <span className="muted small defect-reach">{describeReach({ ...defect, count: 0 })}</span>
      </summary>
      {isOpen && <DefectDetail defect={defect} onAnnotate={onAnnotate} />}
    </details>
  );
}

function DefectDetail({ defect, onAnnotate }: DefectProps): ReactElement {
  const { path, remedy, why, standard, rule, firstSeen, lastSeen, note = '', accepted = false, examples } = defect;
  return (
    <div className="stack defect-detail">
      <Facts
        facts={[
          ['Where', path !== '/' && path],
          ['Remedy', remedy],
          ['Why it matters', why],
          ['Source', `${standard ? `${standard}; ` : ''}rule ${rule}`],
          ['Seen', `${describeReach(defect)}; ${describePeriod(firstSeen, lastSeen)}; ${describePresence(defect)}`],
        ]}
      />
      <Field label="Note to the supplier" hint="Kept when you leave the field, and printed in every later report.">
        <TextArea
          rows={2}
          maxLength={4000}
          spellCheck
          defaultValue={note}
          onBlur={({ target }) => target.value.trim() !== note && onAnnotate({ note: target.value.trim() })}
        />
      </Field>
      <Checkbox
        label="Accept this defect"
        hint="It stays in the report, but no longer counts as something to mend."
        checked={accepted}
        onChange={(value) => onAnnotate({ accepted: value })}
      />
      {examples.map((example) => (
        <ExampleView key={`${example.messageId} ${example.line} ${example.column}`} example={example} />
      ))}
    </div>
  );
}

function ExampleView({ example }: { example: Example }): ReactElement {
  const { messageId, time, line, column, recordId, excerpt, headers } = example;
  return (
    <div>
      <a className="small" href={routeTo('messages', { message: messageId, line, column })}>
        Received {shownTime(time)}
        {!headers && `, line ${line}`}
        {recordId && `, record ${recordId}`}
      </a>
      {headers && <pre className="sunken mono small">{headerLines(headers).join('\n')}</pre>}
      {excerpt && (
        <pre className="sunken mono small">
          {excerpt.before}
          <mark>{excerpt.marked}</mark>
          {excerpt.after}
        </pre>
      )}
    </div>
  );
}
