import { createCell } from '../../platform/cell.ts';
import { createXmlText, type XmlText } from '../../widgets/xml/xml-text.ts';

/** Kept outside the view, so that the text is still there after a look at another one. */
export const scratchPad = createCell<{ xmlText: XmlText; supplierId?: string }>({ xmlText: createXmlText('') });
