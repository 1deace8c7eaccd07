import type { Time } from '../../../shared/base/time.ts';

/** Letters, digits and hyphens only, and short. Behind a number, that is a legal name on every system. */
export function fileNamePart(text: string): string {
  const words = text.normalize('NFC').match(/[\p{L}\p{N}]+/gu) ?? ['unnamed'];
  return [...words.join('-')].slice(0, 40).join('');
}

/** Such as `20260314T080000.000Z`. */
export const fileNameTime = (time: Time): string => new Date(time).toISOString().replace(/[-:]/g, '');
