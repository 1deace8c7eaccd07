import { defaultKeymap } from '@codemirror/commands';
import { type Diagnostic, lintGutter } from '@codemirror/lint';
import type { Extension } from '@codemirror/state';
import { drawSelection, EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import type { Finding } from '../../shared/model/finding.ts';
import { folding } from './folding.ts';
import { hangingIndent } from './hanging-indent.ts';
import { highlighting } from './highlighting.ts';
import { type Range, tagAt } from './markup.ts';
import type { Sheet } from './sheet.ts';
import { sheetField } from './sheet-field.ts';

export const editorBasics: Extension = [
  highlighting,
  highlightSpecialChars(),
  drawSelection(),
  EditorView.lineWrapping,
  hangingIndent,
  keymap.of(defaultKeymap),
  folding,
];

/** An indented line bears the number of the line that it stands on in the message. */
export const messageGutters: Extension = [
  lineNumbers({
    formatNumber(row, state) {
      const { from } = state.doc.line(Math.min(row, state.doc.lines));
      return String(state.field(sheetField).positionAt(from).line);
    },
  }),
  lintGutter(),
];

/** The tag that begins at an offset, or else the one character there. */
export function markAt({ text }: Sheet, offset: number): Range {
  if (text[offset] === '<') return tagAt(text, offset);
  return { from: offset, to: Math.min(text.length, offset + 1) };
}

export function diagnosticsOf(sheet: Sheet, findings: Finding[]): Diagnostic[] {
  return findings.map((finding) => ({
    ...markAt(sheet, sheet.offsetOf(finding)),
    severity: finding.severity,
    message: finding.message,
    source: finding.rule,
  }));
}
