import { StateField } from '@codemirror/state';
import { createSheet, type Sheet } from './xml-text.ts';

/** The editor's text with its structure and positions. Give it a first value with `sheetField.init`. */
export const sheetField = StateField.define<Sheet>({
  create: (state) => createSheet(state.doc.toString()),
  update: (sheet, { docChanged, newDoc }) => (docChanged ? createSheet(newDoc.toString()) : sheet),
});
