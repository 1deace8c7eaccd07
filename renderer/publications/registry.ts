import { cameras } from './cameras/cameras.tsx';
import { charging } from './charging/charging.tsx';
import { itemUi } from './items/item-ui.tsx';
import { measurements } from './measurements/measurements.tsx';
import { parking } from './parking/parking.tsx';
import { regulations } from './regulations/regulations.tsx';
import { signs } from './signs/signs.tsx';
import { situations } from './situations/situations.tsx';
import type { PublicationUi } from './type.ts';

/** In the order of drawing. Situations stay last, so that no other layer hides an accident. */
export const PUBLICATION_TYPES: PublicationUi[] = [
  ...[measurements, signs, parking, charging, regulations, cameras].map(itemUi),
  situations,
];
