import type { PublicationType } from '../type.ts';
import { layer } from './layer.ts';

export const charging: PublicationType = { layer, parts: [], rules: [] };
