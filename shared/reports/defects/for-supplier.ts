import type { Rule } from '../../publications/rule.ts';
import { QUOTED } from './identity.ts';

/** Findings that say what we lack, not what the supplier did wrong. */
export const OWN_GAPS = new Set(['schema-missing', 'location-unresolved']);

const TO_OUR_USER =
  /(?:the|supplier's) settings|\s--[a-z]|this rule off|for the supplier|^Import |the library|fetch it again|validate against/i;

/** Leaves out the sentences that tell this program's user what to do with it. */
export function forSupplier(text: string): string {
  const masked = text.replace(QUOTED, (value) => '"'.repeat(value.length));
  return [...masked.matchAll(/\S.*?(?:[.?](?= [A-Z"]|$)|$)/gs)]
    .filter(([sentence]) => !TO_OUR_USER.test(sentence))
    .map(({ 0: { length }, index }) => text.slice(index, index + length))
    .join(' ');
}

export function remedyForSupplier({ id, remedy }: Rule): string {
  const own = forSupplier(remedy).replaceAll("the supplier's", 'your');
  return id === 'schema' ? `${own} If it belongs to an extension, send us the schema of your profile.` : own;
}
