import { isPublication } from '../../reading/pieces.ts';
import { typeOf } from '../../xml/element.ts';
import type { Rule } from '../rule.ts';
import { quoted } from '../support/words.ts';

export const typeMissing: Rule = {
  id: 'type-missing',
  severity: 'warning',
  group: 'message',
  description: 'A publication and each record must name its class with xsi:type.',
  why: 'The class says what kind of event it is. Without it, a consumer has to guess from the content.',
  remedy: 'Add xsi:type, such as xsi:type="Accident".',
  *message({ root, head }) {
    const untyped = [root, ...root.children].find((element) => isPublication(element) && !typeOf(element));
    if (untyped)
      yield { at: untyped, message: `The publication has no xsi:type, and was read as a ${head.publication}.` };
  },
  *record({ element, summary }) {
    if (!typeOf(element))
      yield { at: element, message: `The record has no xsi:type, and was read as ${quoted(summary.what)}.` };
  },
};
