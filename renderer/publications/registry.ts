import { situations } from './situations/situations.tsx';
import type { PublicationUi } from './type.ts';

/** In the order of drawing. Situations stay last, so that no other layer hides an accident. */
export const PUBLICATION_TYPES: PublicationUi[] = [situations];
