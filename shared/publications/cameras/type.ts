import type { PublicationType } from '../type.ts';
import { layer } from './layer.ts';

export const cameras: PublicationType = { layer, parts: [], rules: [] };
