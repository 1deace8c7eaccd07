import { history, historyKeymap } from '@codemirror/commands';
import { xml as xmlEditing } from '@codemirror/lang-xml';
import { search, searchKeymap } from '@codemirror/search';
import { keymap, placeholder } from '@codemirror/view';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ClipboardPaste, Download, ListIndentIncrease } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { indent } from '../../../shared/document/indent.ts';
import type { AssessmentWithFindings } from '../../../shared/model/message.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { useCell } from '../../platform/cell.ts';
import { saveText } from '../../platform/desktop/download.ts';
import { Button } from '../../ui/button.tsx';
import { plural } from '../../ui/format.ts';
import { EmptyState, Loaded } from '../../ui/states.tsx';
import { toastError } from '../../ui/toast.tsx';
import { Toolbar } from '../../ui/toolbar.tsx';
import { useDebounced } from '../../ui/use-debounced.ts';
import { VerdictBadge } from '../../widgets/findings/verdict-badge.tsx';
import type { Target } from '../../widgets/xml/xml-editor.tsx';
import { createXmlText } from '../../widgets/xml/xml-text.ts';
import { XmlWorkbench } from '../../widgets/xml/xml-workbench.tsx';
import { SupplierSelect } from '../messages/supplier-select.tsx';
import { exampleMessage } from './example.ts';
import { scratchPad } from './scratch-pad.ts';

const EDITING = [
  history(),
  search({ top: true }),
  keymap.of([...historyKeymap, ...searchKeymap]),
  placeholder('Paste or type a DATEX II message here, in XML or JSON.'),
];
/** Closes tags and indents new lines. */
const EDITING_XML = [EDITING, xmlEditing()];

function summarise({ version, publication, records, schema }: AssessmentWithFindings): string {
  const facts = [version && `Version ${version}`, publication, records > 0 && plural(records, 'record')];
  return [...facts, schema && `schema ${schema}`].filter(Boolean).join(' · ');
}

/** Checks a message as it is typed. Nothing is stored. */
export function ScratchView(): ReactElement {
  const pad = useCell(scratchPad);
  const { xmlText, supplierId } = pad;
  const [target, setTarget] = useState<Target>();
  const xml = useDebounced(xmlText.text);
  const empty = xml.trim() === '';
  const inspection = useQuery({
    queryKey: ['schemas', 'inspection', supplierId, xml],
    queryFn: ({ signal }) => unwrap(api.messages.inspection.$post({ json: { xml, supplierId } }, { init: { signal } })),
    enabled: !empty,
    placeholderData: keepPreviousData,
    structuralSharing: false,
    gcTime: 0,
  });
  const result = empty ? undefined : inspection.data;
  const upToDate = xml === xmlText.text && !inspection.isPlaceholderData;

  const setText = (text: string): void => scratchPad.set({ ...pad, xmlText: createXmlText(text) });

  const waiting = empty ? (
    <EmptyState
      icon={ClipboardPaste}
      title="Nothing to validate"
      actions={<Button onClick={() => setText(exampleMessage(Date.now()))}>Start from an example</Button>}
    >
      The schema and the rules judge the text as you type. Nothing is stored.
    </EmptyState>
  ) : (
    <Loaded query={inspection}>{() => null}</Loaded>
  );
  return (
    <div className="pane">
      <Toolbar>
        <span className="row fill" role="status" aria-busy={!empty && !upToDate}>
          {result && <VerdictBadge verdict={result.verdict} />}
          <span className="muted truncate">{result ? summarise(result) : 'Scratch pad'}</span>
        </span>
        <SupplierSelect
          label="Whose profile and rule settings to use"
          none="Default schema and rules"
          value={supplierId}
          onChange={(id) => scratchPad.set({ ...pad, supplierId: id })}
        />
        <Button icon={ListIndentIncrease} disabled={empty} onClick={() => setText(indent(xmlText.text).text)}>
          Indent
        </Button>
        <Button
          icon={Download}
          disabled={empty}
          onClick={() => saveText(xmlText.isJson ? 'message.json' : 'message.xml', xmlText.text).catch(toastError)}
        >
          Save
        </Button>
      </Toolbar>
      <XmlWorkbench
        label="Message to validate"
        xmlText={xmlText}
        version={result?.version}
        extensions={xmlText.isJson ? EDITING : EDITING_XML}
        findings={upToDate ? result?.findings : undefined}
        allFindings={result?.findings}
        ruleCounts={result?.ruleCounts}
        insteadOfFindings={waiting}
        target={target}
        onGoTo={({ line, column }) => setTarget({ line, column })}
        onEdit={(edited) => scratchPad.set({ ...pad, xmlText: edited })}
      />
    </div>
  );
}
