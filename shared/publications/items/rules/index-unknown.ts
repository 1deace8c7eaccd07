import { quoted } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

export const indexUnknown: Rule = {
  id: 'index-unknown',
  severity: 'warning',
  group: 'delivery',
  description: "A value's index must be one that its site has in the table.",
  why: 'The index alone says which lane and which vehicles a value is about.',
  remedy: 'Describe each index in the table, or leave the value out.',
  joined({ id, terms }, row) {
    const known = row?.terms.indexes;
    const unknown = known && terms.indexes?.find((index) => !known.includes(index));
    if (unknown === undefined) return undefined;
    return { message: `A value has the index ${unknown}, which ${quoted(id)} does not have in the table.` };
  },
};
