import { child, textOf, type XmlElement } from '../document/element.ts';

/** An element that names its parent's class after the class's namespace, such as `sitAccident`. */
const CLASS_WRAPPER = /^(?:sit|loc|com)(?=[A-Z])/;
const ATTRIBUTES = { idG: 'id', versionG: 'version' };

function unwrap(element: XmlElement): void {
  const attributes = { ...element.attributes };
  element.children = element.children.flatMap((next) => {
    if (!CLASS_WRAPPER.test(next.name)) return next;
    attributes['xsi:type'] ??= next.name.replace(CLASS_WRAPPER, '');
    return next.children;
  });
  for (const [name, attribute] of Object.entries(ATTRIBUTES)) {
    const value = textOf(element, name);
    if (value) attributes[attribute] = value;
  }
  element.attributes = attributes;
  for (const next of element.children) {
    next.parent = element;
    unwrap(next);
  }
  const isEnumeration = element.name !== 'values' && element.children[0]?.name === 'value';
  if (isEnumeration && !element.children[0]?.attributes.lang) {
    element.text = textOf(element, 'extendedValueG') ?? textOf(element, 'value') ?? '';
    element.children = [];
  }
}

/**
 * England's National Highways writes version 3's JSON encoding out as XML: ids as elements, a wrapper in place of
 * `xsi:type`, and enumerations inside `value`. This gives such a situation the standard shape, in place.
 */
export function normaliseJsonShape(situation: XmlElement): void {
  if (situation.attributes.id === undefined && child(situation, 'idG')) unwrap(situation);
}
