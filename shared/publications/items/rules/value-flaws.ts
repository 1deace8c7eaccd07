import { quoted } from '../../../base/wording.ts';
import type { XmlElement } from '../../../document/element.ts';
import type { ReadValue } from '../../../model/item.ts';
import type { ReadDescription, ReadStatus } from '../../layer.ts';
import type { Notice, Rule } from '../../rule.ts';

interface FlawWording {
  group(value: ReadValue): string;
  message(said: string, value: ReadValue): string;
}

/** A national feed has tens of thousands a minute, of which few are listed, so a message is worded only when read. */
class FlawNotice implements Notice<XmlElement> {
  readonly at: XmlElement;
  readonly schemaPlaces: XmlElement[];
  readonly group: string;
  readonly #id: string;
  readonly #value: ReadValue;
  readonly #wording: FlawWording;

  constructor(id: string, value: ReadValue, wording: FlawWording) {
    this.at = value.element;
    this.schemaPlaces = [value.element];
    this.group = wording.group(value);
    this.#id = id;
    this.#value = value;
    this.#wording = wording;
  }

  get message(): string {
    const { quantity, element } = this.#value;
    const said = `The ${quantity.replaceAll('-', ' ')} of ${quoted(this.#id)} is ${quoted(element.text.trim())}`;
    return this.#wording.message(said, this.#value);
  }
}

/** The checks that report one flaw of the values in tables and statuses. */
export function flawChecks(flaw: ReadValue['flaw'], wording: FlawWording): Pick<Rule, 'tableRow' | 'status'> {
  const check = ({ id, values }: ReadDescription | ReadStatus): Notice<XmlElement>[] =>
    values.filter((value) => value.flaw === flaw).map((value) => new FlawNotice(id, value, wording));
  return { tableRow: check, status: check };
}
