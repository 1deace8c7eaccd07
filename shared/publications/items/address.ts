import { labelOf } from '../../datex/values.ts';
import { child, descendant, type XmlElement } from '../../document/element.ts';
import { anyChild, descendants, indexOf } from './fields.ts';

const joined = (separator: string, parts: (XmlElement | undefined)[]): string =>
  parts.flatMap((part) => labelOf(part) ?? []).join(separator);

/** Version 3's `address`, or version 2's contact details, on one line. */
export function addressIn(address: XmlElement | undefined): string {
  const lines = descendants(address, 'addressLine')
    .sort((a, b) => (indexOf(a, 'order') ?? 0) - (indexOf(b, 'order') ?? 0))
    .map((line) => child(line, 'text'));
  const street = ['Address', 'Street', 'HouseNumber'].map((part) => child(address, `contactDetails${part}`));
  const town = [
    anyChild(address, 'postcode', 'contactDetailsPostcode'),
    anyChild(address, 'city', 'contactDetailsCity'),
  ];
  return [joined(' ', [...lines, ...street]), joined(' ', town)].filter(Boolean).join(', ');
}

export const organisationName = (organisation: XmlElement | undefined): string | undefined =>
  labelOf(anyChild(organisation, 'contactOrganisationName', 'contactName') ?? descendant(organisation, 'name'));
