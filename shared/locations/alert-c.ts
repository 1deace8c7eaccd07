import { enumOf, labelOf, numberOf } from '../datex/values.ts';
import { child, descendant, textOf, typeOf, type XmlElement } from '../document/element.ts';

export interface AlertCPoint {
  code: number;
  /** Metres from the table's point, in method 4. */
  offset?: number;
  /** As the record gives it. */
  name?: string;
}

/** A point, a stretch from `secondary` to `primary`, or a whole road or area named by `primary`. */
export interface AlertCReference {
  country: string;
  table: string;
  version?: string;
  /** Of the traffic, relative to the table's order of points. */
  direction?: 'positive' | 'negative';
  isPoint: boolean;
  primary: AlertCPoint;
  secondary?: AlertCPoint;
}

function readPoint(element: XmlElement | undefined): AlertCPoint | undefined {
  const code = numberOf(descendant(element, 'specificLocation'));
  // Codes count from 1, and Brandenburg writes 0 for none.
  if (!code) return undefined;
  const offset = child(element, 'offsetDistance');
  return {
    code,
    offset: Math.max(numberOf(child(offset, 'offsetDistance') ?? offset) ?? 0, 0),
    name: labelOf(descendant(element, 'alertCLocationName')),
  };
}

/** Reads `alertCPoint`, `alertCLinear` or `alertCArea`, or a location that holds their fields itself. */
export function readAlertC(element: XmlElement): AlertCReference | undefined {
  const part = (role: string): XmlElement | undefined => element.children.find(({ name }) => name.includes(role));
  const secondary = readPoint(part('Secondary'));
  const primary = readPoint(part('Primary') ?? element);
  if (!primary) return undefined;
  const coded = enumOf(child(element, 'alertCDirection', 'alertCDirectionCoded'));
  return {
    country: textOf(element, 'alertCLocationCountryCode') ?? '',
    table: textOf(element, 'alertCLocationTableNumber') ?? '',
    version: textOf(element, 'alertCLocationTableVersion'),
    direction: coded === 'positive' || coded === 'negative' ? coded : undefined,
    isPoint: /Point$/.test(element.name.startsWith('alertC') ? element.name : (typeOf(element) ?? '')),
    primary,
    secondary,
  };
}
