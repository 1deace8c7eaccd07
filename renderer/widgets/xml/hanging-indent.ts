import { type Extension, RangeSetBuilder } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

/** Deeper than this, a wrapped line would have no room left. */
const WIDEST = 40;
/** Else a line that is one long word would wrap after its indentation, and leave an empty row. */
const UNBROKEN = Decoration.mark({ attributes: { style: 'white-space: pre' } });

/** The rest of a wrapped line stands under its start, so that wrapping does not hide the nesting. */
export const hangingIndent: Extension = EditorView.decorations.of((view) => {
  const { doc } = view.state;
  const builder = new RangeSetBuilder<Decoration>();
  for (let row = doc.lineAt(view.viewport.from).number; row <= doc.lineAt(view.viewport.to).number; row++) {
    const { from, text } = doc.line(row);
    const spaces = text.slice(0, WIDEST).search(/[^ ]|$/);
    if (!spaces) continue;
    builder.add(from, from, Decoration.line({ attributes: { style: `text-indent: ${spaces + 2}ch hanging` } }));
    builder.add(from, from + spaces, UNBROKEN);
  }
  return builder.finish();
});
