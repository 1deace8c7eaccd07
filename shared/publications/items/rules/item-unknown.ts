import { quoted } from '../../../base/wording.ts';
import type { Rule } from '../../rule.ts';

export const itemUnknown: Rule = {
  id: 'item-unknown',
  severity: 'warning',
  group: 'delivery',
  description: 'A status or a measurement must refer to an item that its table has.',
  why: 'Without its row it has no name and no position, so consumers drop it.',
  remedy: 'Publish the table before any status that refers to a new item, and remove statuses of removed items.',
  joined({ id, key, terms }, row) {
    if (row || terms.hasPlace) return undefined;
    const name = key === id ? quoted(id) : `${quoted(id)} as ${quoted(key)}`;
    return { message: `This refers to ${name}, which the table does not have.` };
  },
};
