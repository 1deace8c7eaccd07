import { foldedRanges, foldGutter, foldKeymap, foldService, unfoldEffect } from '@codemirror/language';
import type { EditorState, Extension, StateEffect } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { contentOf, type Range } from '../../../shared/document/markup.ts';
import { xmlTextField } from './xml-text-field.ts';

/** What lies inside the bracket that ends a line. */
function bracketedAt(text: string, lineStart: number, lineEnd: number): Range | null {
  const line = text.slice(lineStart, lineEnd);
  if (!/[{[]$/.test(line)) return null;
  // The next line that is indented no further closes it.
  const close = new RegExp(`\\n[ \\t]{0,${line.search(/\S/)}}(?=\\S)`, 'g');
  close.lastIndex = lineEnd;
  return close.test(text) && /[}\]]/.test(text.charAt(close.lastIndex)) ? { from: lineEnd, to: close.lastIndex } : null;
}

function foldableAt(state: EditorState, lineStart: number, lineEnd: number): Range | null {
  const xmlText = state.field(xmlTextField);
  if (xmlText.isJson) return bracketedAt(xmlText.text, lineStart, lineEnd);
  const start = xmlText.text.indexOf('<', lineStart);
  const element = start >= 0 && start < lineEnd ? xmlText.structure().elementAt(start) : undefined;
  if (element?.start !== start) return null;
  const content = contentOf(xmlText.text, element);
  return content.to > lineEnd && content.to > content.from ? content : null;
}

const markerDOM = (open: boolean): HTMLElement =>
  Object.assign(document.createElement('span'), {
    className: open ? 'xml-fold' : 'xml-fold xml-folded',
    title: open ? 'Fold' : 'Unfold',
  });

export const folding: Extension = [foldService.of(foldableAt), foldGutter({ markerDOM }), keymap.of(foldKeymap)];

/** Opens the folds that hide any of a range. */
export function unfolding(state: EditorState, { from, to }: Range): StateEffect<Range>[] {
  const effects: StateEffect<Range>[] = [];
  foldedRanges(state).between(from, to, (foldFrom, foldTo) => {
    if (foldFrom < to && foldTo > from) effects.push(unfoldEffect.of({ from: foldFrom, to: foldTo }));
  });
  return effects;
}
