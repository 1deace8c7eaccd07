import type { XmlElement } from '../../../document/element.ts';
import type { ReadDescription, ReadStatus } from '../../layer.ts';
import type { Notice, Rule } from '../../rule.ts';
import { withChildren } from '../../schema-places.ts';
import { ID_MISSING } from '../fields.ts';

const check =
  (lacks: string) =>
  ({ id, element }: ReadDescription | ReadStatus): Notice<XmlElement>[] => {
    if (!id.startsWith(ID_MISSING)) return [];
    const message = `This <${element.name}> ${lacks}, so it cannot be joined. It is listed under an id of our own.`;
    return [{ at: element, group: element.name, message, schemaPlaces: withChildren(element) }];
  };

export const itemIdMissing: Rule = {
  id: 'item-id-missing',
  severity: 'error',
  group: 'message',
  description: 'Each row of a table must have an id, and each status must name one.',
  why: 'Table and status are joined by it. Without it a value has no place, and a place no value.',
  remedy: 'Give the row an id that stays the same, and refer to it in the status.',
  tableRow: check('has no id'),
  status: check('names no id'),
};
