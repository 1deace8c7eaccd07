import { KINDS, type Kind } from '../../../../shared/model/record.ts';
import { glyphOf } from '../../../widgets/map/glyph.ts';
import { KIND_ICONS } from '../symbol.tsx';

export const GLYPHS = Object.fromEntries(KINDS.map((kind) => [kind, glyphOf(KIND_ICONS[kind])])) as Record<
  Kind,
  Path2D
>;
