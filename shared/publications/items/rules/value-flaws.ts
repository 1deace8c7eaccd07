import { quoted } from '../../../base/wording.ts';
import type { XmlElement } from '../../../document/element.ts';
import type { ReadValue } from '../../../model/item.ts';
import type { ReadDescription, ReadStatus } from '../../layer.ts';
import type { Notice, Rule } from '../../rule.ts';

/** The checks that report one flaw of the values in tables and statuses. */
export function flawChecks(
  flaw: ReadValue['flaw'],
  notice: (value: ReadValue, said: string) => Omit<Notice<XmlElement>, 'at'>,
): Pick<Rule, 'tableRow' | 'status'> {
  function check({ id, values }: ReadDescription | ReadStatus): Notice<XmlElement>[] {
    const notices: Notice<XmlElement>[] = [];
    for (const value of values) {
      if (value.flaw !== flaw) continue;
      const { quantity, element } = value;
      const said = `The ${quantity.replaceAll('-', ' ')} of ${quoted(id)} is ${quoted(element.text.trim())}`;
      notices.push({ at: element, schemaPlaces: [element], ...notice(value, said) });
    }
    return notices;
  }
  return { tableRow: check, status: check };
}
