import { isJson } from '../../../shared/document/parse.ts';
import './compare.css';
import { unifiedMergeView } from '@codemirror/merge';
import { Equal } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { indent } from '../../../shared/document/indent.ts';
import { compareFields, type FieldChange } from '../../../shared/reports/compare/fields.ts';
import { Segmented } from '../../ui/fields.tsx';
import { plural } from '../../ui/format.ts';
import { EmptyState } from '../../ui/states.tsx';
import { XmlEditor } from '../xml/xml-editor.tsx';
import { createXmlText } from '../xml/xml-text.ts';

const FIELDS = { value: 'fields', label: 'Fields' } as const;

interface Versions {
  before: string;
  after: string;
}

/** What differs between two versions of a record, given as XML. It fills the rest of a `.pane`. */
export function RecordComparison({ before, after }: Versions): ReactElement {
  const [form, setForm] = useState<'fields' | 'xml'>('fields');
  const forms = [FIELDS, { value: 'xml', label: isJson(after) ? 'JSON' : 'XML' }] as const;
  const changes = useMemo(() => compareFields(before, after), [before, after]);
  return (
    <div className="record-comparison fill">
      <div className="row">
        <span className="muted">{plural(changes.length, 'field differs', 'fields differ')}</span>
        <span className="spacer" />
        <Segmented<typeof form> label="Show the difference as" value={form} options={forms} onChange={setForm} />
      </div>
      {form === 'xml' ? (
        <XmlDifference key={before + after} before={before} after={after} />
      ) : (
        <Fields changes={changes} />
      )}
    </div>
  );
}

function Fields({ changes }: { changes: FieldChange[] }): ReactElement {
  if (changes.length === 0) return <EmptyState icon={Equal} title="No field differs" />;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it.
    <section className="field-changes scroll small" aria-label="Fields that differ" tabIndex={0}>
      <table className="table">
        <thead>
          <tr>
            <th>Field</th>
            <th>Before</th>
            <th>After</th>
          </tr>
        </thead>
        <tbody>
          {changes.map(({ path, before, after }) => (
            <tr key={path}>
              <th scope="row" title={path}>
                {path.split('/').at(-1)}
                <span className="muted truncate">{path.split('/').slice(0, -1).join(' › ')}</span>
              </th>
              <td>{before === undefined ? <span className="muted">absent</span> : <del>{before || '(empty)'}</del>}</td>
              <td>{after === undefined ? <span className="muted">absent</span> : <ins>{after || '(empty)'}</ins>}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function XmlDifference({ before, after }: Versions): ReactElement {
  const xmlText = useMemo(() => createXmlText(after, { indented: true }), [after]);
  const extensions = useMemo(
    () => unifiedMergeView({ original: indent(before).text, mergeControls: false, collapseUnchanged: { margin: 2 } }),
    [before],
  );
  return <XmlEditor label="XML with the differences marked" xmlText={xmlText} extensions={extensions} />;
}
