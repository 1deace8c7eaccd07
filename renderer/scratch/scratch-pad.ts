import { createCell } from '../ui/cell.ts';
import { createSheet, type Sheet } from '../xml/sheet.ts';

/** Kept outside the view, so that the text is still there after a look at another one. */
export const scratchPad = createCell<{ sheet: Sheet; supplierId?: string }>({ sheet: createSheet('') });
