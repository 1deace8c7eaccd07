import './xml.css';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import { type ReactElement, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Position } from '../../../shared/document/positions.ts';
import type { Finding } from '../../../shared/model/finding.ts';
import { diagnosticsOf, editorBasics, markAt } from './editor-setup.ts';
import { unfolding } from './folding.ts';
import type { XmlText } from './xml-text.ts';
import { xmlTextField } from './xml-text-field.ts';

/** A place to select and bring into sight: a tag, or else `length` characters. A new object goes there again. */
export interface Target extends Position {
  length?: number;
}

export interface XmlEditorProps {
  label: string;
  xmlText: XmlText;
  /** Keep the same array between renders. */
  extensions?: Extension;
  findings?: Finding[];
  target?: Target;
  onCursor?(position: Position): void;
  /** Makes the text editable. Pass the new `xmlText` back. */
  onEdit?(xmlText: XmlText): void;
}

const SCROLL_TRIES = 5;

const reconfigurable = new Compartment();

/** The editor only estimates where a place in a very long line lies, so it may take a few tries to get there. */
function scrollUntilSeen(view: EditorView, offset: number, tries: number): void {
  requestAnimationFrame(() => {
    if (!view.dom.isConnected || view.state.selection.main.head !== offset) return;
    const place = view.coordsAtPos(offset);
    const { top, bottom } = view.scrollDOM.getBoundingClientRect();
    const isSeen = place && place.top >= top && place.bottom <= bottom;
    if (!isSeen) view.dispatch({ effects: EditorView.scrollIntoView(offset, { y: 'center' }) });
    if (tries > 1) scrollUntilSeen(view, offset, tries - 1);
  });
}

function reveal(view: EditorView, target: Target): void {
  const xmlText = view.state.field(xmlTextField);
  const from = xmlText.offsetOf(target);
  const to =
    target.length === undefined ? markAt(xmlText, from).to : xmlText.toShown(xmlText.toReceived(from) + target.length);
  view.dispatch({
    selection: { anchor: Math.min(to, xmlText.text.length), head: from },
    effects: [...unfolding(view.state, { from, to }), EditorView.scrollIntoView(from, { y: 'center' })],
  });
  scrollUntilSeen(view, from, SCROLL_TRIES);
}

export function XmlEditor(props: XmlEditorProps): ReactElement {
  const { xmlText, extensions, findings, target } = props;
  const editable = Boolean(props.onEdit);
  const host = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();

  const onUpdate = useEffectEvent(({ state, docChanged, selectionSet }: ViewUpdate) => {
    const current = state.field(xmlTextField);
    if (docChanged) props.onEdit?.(current);
    if (docChanged || selectionSet) props.onCursor?.(current.positionAt(state.selection.main.head));
  });
  const createState = useEffectEvent(() =>
    EditorState.create({
      doc: xmlText.text,
      extensions: [
        xmlTextField.init(() => xmlText),
        reconfigurable.of(extensions ?? []),
        editorBasics,
        EditorState.readOnly.of(!editable),
        EditorView.contentAttributes.of({ 'aria-label': props.label, tabindex: '0' }),
        EditorView.updateListener.of(onUpdate),
      ],
    }),
  );

  useEffect(() => {
    const created = new EditorView({ parent: host.current ?? undefined, state: createState() });
    setView(created);
    return () => created.destroy();
  }, []);

  useEffect(() => {
    if (!view || view.state.field(xmlTextField) === xmlText) return;
    if (editable) {
      // As an edit, so that it can be undone.
      if (xmlText.text !== view.state.field(xmlTextField).text)
        view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: xmlText.text } });
      return;
    }
    const previous = view.state.field(xmlTextField);
    const cursor = previous.positionAt(view.state.selection.main.head);
    view.setState(createState());
    // The same text laid out another way keeps the reader's place.
    if (previous.received === xmlText.received) reveal(view, cursor);
    else view.dispatch({ effects: EditorView.scrollIntoView(0) });
  }, [view, xmlText, editable]);

  useEffect(() => view?.dispatch({ effects: reconfigurable.reconfigure(extensions ?? []) }), [view, extensions]);

  // Marks follow an edit by themselves; positions from before the edit would misplace them.
  const marked = editable ? undefined : xmlText;
  useEffect(() => {
    if (!view || !findings) return;
    view.dispatch(setDiagnostics(view.state, diagnosticsOf(marked ?? view.state.field(xmlTextField), findings)));
  }, [view, marked, findings]);

  useEffect(() => {
    if (view && target) reveal(view, target);
  }, [view, target]);

  return <div ref={host} className="xml-editor fill" />;
}
