import type { Extension } from '@codemirror/state';
import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactElement, type ReactNode, useMemo, useState } from 'react';
import type { XmlElement } from '../../../shared/document/element.ts';
import { inDocumentOrder, type Position } from '../../../shared/document/positions.ts';
import type { Finding, RuleCount } from '../../../shared/model/finding.ts';
import type { DatexVersion } from '../../../shared/model/message.ts';
import { IconButton } from '../../ui/button.tsx';
import { Split } from '../../ui/split.tsx';
import { Tabs } from '../../ui/tabs.tsx';
import { FindingList } from '../findings/finding-list.tsx';
import { CursorBar } from './cursor-bar.tsx';
import { definitionsOnHover } from './definitions.tsx';
import { messageGutters } from './editor-setup.ts';
import { Outline } from './outline.tsx';
import { useDictionary } from './use-dictionary.ts';
import { XmlEditor, type XmlEditorProps } from './xml-editor.tsx';
import type { XmlText } from './xml-text.ts';

interface XmlWorkbenchProps extends Omit<XmlEditorProps, 'xmlText' | 'onCursor'> {
  /** Undefined while it is being fetched; `placeholder` stands in. */
  xmlText: XmlText | undefined;
  placeholder?: ReactNode;
  version: DatexVersion | null | undefined;
  /** All of the message's findings, in document order. Those in `findings` are marked in the text. */
  allFindings: Finding[] | undefined;
  ruleCounts?: RuleCount[];
  /** Shown instead of the list while findings are not available. */
  insteadOfFindings: ReactNode;
  toolbar?: ReactNode;
  actionsAt?(element: XmlElement): ReactNode;
  onGoTo(position: Position): void;
}

/** XML beside its findings and its outline, with the path and the definition at the cursor. */
export function XmlWorkbench(props: XmlWorkbenchProps): ReactElement {
  const { xmlText, version, allFindings = [], ruleCounts, extensions, target, onGoTo } = props;
  const [cursor, setCursor] = useState<Position>();
  const [chosen, setChosen] = useState<Finding>();
  // A link to a finding gives only its place.
  const selected = chosen ?? (target && allFindings.find((finding) => inDocumentOrder(finding, target) === 0));
  const dictionary = useDictionary(version).data;
  const allExtensions = useMemo(
    (): Extension => [extensions ?? [], messageGutters, definitionsOnHover(dictionary)],
    [extensions, dictionary],
  );

  function select(finding: Finding | undefined): void {
    setChosen(finding);
    if (finding) onGoTo(finding);
  }

  function step(by: 1 | -1): void {
    const index = selected ? allFindings.indexOf(selected) : -1;
    select(allFindings.at(index < 0 ? Math.min(0, by) : (index + by) % allFindings.length));
  }

  const text = (
    <div className="pane">
      {props.toolbar}
      {xmlText ? (
        <XmlEditor {...props} xmlText={xmlText} extensions={allExtensions} onCursor={setCursor} />
      ) : (
        props.placeholder
      )}
      {xmlText && <CursorBar xmlText={xmlText} cursor={cursor} dictionary={dictionary} actionsAt={props.actionsAt} />}
    </div>
  );
  const findings = !props.allFindings ? (
    props.insteadOfFindings
  ) : (
    <FindingList findings={allFindings} ruleCounts={ruleCounts} selected={selected} onSelect={select} />
  );
  const outline = xmlText && <Outline xmlText={xmlText} cursor={cursor} onSelect={onGoTo} />;
  const none = allFindings.length === 0;
  const side = (
    <Tabs
      label="Beside the XML"
      tabs={[
        {
          id: 'findings',
          label: 'Findings',
          count: ruleCounts?.reduce((sum, { count }) => sum + count, 0),
          content: findings,
        },
        { id: 'outline', label: 'Outline', content: outline },
      ]}
      actions={
        <>
          <IconButton size="small" icon={ChevronUp} label="Previous finding" disabled={none} onClick={() => step(-1)} />
          <IconButton size="small" icon={ChevronDown} label="Next finding" disabled={none} onClick={() => step(1)} />
        </>
      }
    />
  );
  return (
    <Split
      id="xml"
      panes={[
        { id: 'text', minSize: 320, content: text },
        { id: 'side', size: '32%', minSize: 240, content: side },
      ]}
    />
  );
}
