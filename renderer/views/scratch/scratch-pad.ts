import { createCell } from '../../platform/cell.ts';
import { createSheet, type Sheet } from '../../widgets/xml/xml-text.ts';

/** Kept outside the view, so that the text is still there after a look at another one. */
export const scratchPad = createCell<{ sheet: Sheet; supplierId?: string }>({ sheet: createSheet('') });
