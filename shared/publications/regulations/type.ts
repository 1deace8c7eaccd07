import type { PublicationType } from '../type.ts';
import { layer } from './layer.ts';

export const regulations: PublicationType = { layer, parts: [], rules: [] };
