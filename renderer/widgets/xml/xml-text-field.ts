import { StateField } from '@codemirror/state';
import { createXmlText, type XmlText } from './xml-text.ts';

/** The editor's text with its structure and positions. Give it a first value with `xmlTextField.init`. */
export const xmlTextField = StateField.define<XmlText>({
  create: (state) => createXmlText(state.doc.toString()),
  update: (xmlText, { docChanged, newDoc }) => (docChanged ? createXmlText(newDoc.toString()) : xmlText),
});
