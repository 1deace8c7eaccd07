import type { PublicationType } from '../type.ts';
import { layer } from './layer.ts';

export const signs: PublicationType = { layer, parts: [], rules: [] };
