import { search, searchKeymap } from '@codemirror/search';
import { keymap } from '@codemirror/view';
import { type ReactElement, useMemo } from 'react';
import { isJson } from '../../../shared/document/parse.ts';
import type { DatexVersion } from '../../../shared/model/message.ts';
import { versionNamedIn } from '../../../shared/schema/dictionary/dictionary.ts';
import { definitionsOnHover } from './definitions.tsx';
import { useDictionary } from './use-dictionary.ts';
import { XmlEditor } from './xml-editor.tsx';
import { createXmlText } from './xml-text.ts';

/** JSON does not say what it is. */
const AS_RECORD = { line: 1, column: 1, path: '/situationRecord' };

/** A record cut from its message may name no namespace, but each version has elements of its own. */
function versionOfRecord(xml: string): DatexVersion {
  if (/[<:]situationRecordVersion>/.test(xml)) return '1';
  return /[<:]groupOfLocations[\s>]/.test(xml) ? '2' : (versionNamedIn(xml) ?? '3');
}

/** One record or situation, indented, with definitions on hover. It fills the rest of a `.pane`. */
export function XmlFragment({ xml }: { xml: string }): ReactElement {
  const xmlText = useMemo(
    () => createXmlText(xml, { indented: true, start: isJson(xml) ? AS_RECORD : undefined }),
    [xml],
  );
  const dictionary = useDictionary(versionOfRecord(xml)).data;
  const extensions = useMemo(
    () => [definitionsOnHover(dictionary), search({ top: true }), keymap.of(searchKeymap)],
    [dictionary],
  );
  return <XmlEditor label={xmlText.isJson ? 'JSON' : 'XML'} xmlText={xmlText} extensions={extensions} />;
}
