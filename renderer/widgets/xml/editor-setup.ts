import { defaultKeymap } from '@codemirror/commands';
import { type Diagnostic, lintGutter } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { drawSelection, EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { tokenAt } from '../../../shared/document/json/tokens.ts';
import { type Range, tagAt } from '../../../shared/document/markup.ts';
import type { Finding } from '../../../shared/model/finding.ts';
import { folding } from './folding.ts';
import { hangingIndent } from './hanging-indent.ts';
import { highlighting } from './highlighting.ts';
import type { XmlText } from './xml-text.ts';
import { xmlTextField } from './xml-text-field.ts';

export const editorBasics: Extension = [
  highlighting,
  highlightSpecialChars(),
  drawSelection(),
  EditorView.lineWrapping,
  hangingIndent,
  keymap.of(defaultKeymap),
  folding,
];

/** Shows the message's own line numbers. Where indenting splits a line, only its first row is numbered. */
export const messageGutters: Extension = [
  lineNumbers({
    formatNumber(row, state) {
      const lineOf = (shown: number): number =>
        state.field(xmlTextField).positionAt(state.doc.line(Math.min(shown, state.doc.lines)).from).line;
      // The editor asks for a row past the end to learn how wide the gutter must be.
      const continues = row > 1 && row <= state.doc.lines && lineOf(row - 1) === lineOf(row);
      return continues ? '' : String(lineOf(row));
    },
  }),
  lintGutter(),
];

/** The tag or JSON token that begins at an offset, or else the one character there. */
export function markAt({ text, isJson }: XmlText, offset: number): Range {
  if (isJson) return tokenAt(text, offset);
  if (text[offset] === '<') return tagAt(text, offset);
  return { from: offset, to: Math.min(text.length, offset + 1) };
}

export function diagnosticsOf(xmlText: XmlText, findings: Finding[]): Diagnostic[] {
  return findings.map((finding) => ({
    ...markAt(xmlText, xmlText.offsetOf(finding)),
    severity: finding.severity,
    message: finding.message,
    source: finding.rule,
  }));
}
