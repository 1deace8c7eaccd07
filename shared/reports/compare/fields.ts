import { localName, type XmlElement } from '../../document/element.ts';
import { parsePiece } from '../../document/parse.ts';

/** A field that only one side has lacks the other's value. */
export interface FieldChange {
  path: string;
  before?: string;
  after?: string;
}

function addFields(element: XmlElement, prefix: string, fields: Map<string, string>): void {
  for (const [name, value] of Object.entries(element.attributes)) {
    if (name === 'xmlns' || name.startsWith('xmlns:')) continue;
    fields.set(`${prefix}@${localName(name)}`, name.endsWith(':type') ? localName(value) : value);
  }
  const seen = new Map<string, number>();
  for (const next of element.children) {
    const count = (seen.get(next.name) ?? 0) + 1;
    seen.set(next.name, count);
    // The first goes unnumbered, so that it keeps its path when a second joins it.
    const path = `${prefix}${next.name}${count > 1 ? `[${count}]` : ''}`;
    if (next.children.length === 0) fields.set(path, next.text.trim());
    addFields(next, `${path}/`, fields);
  }
}

function fieldsOf(xml: string): Map<string, string> {
  const fields = new Map<string, string>();
  const root = parsePiece(xml, 'situationRecord');
  if (root) addFields(root, '', fields);
  return fields;
}

/** The values that differ between two versions of an element. Prefixes and indentation make no difference. */
export function compareFields(beforeXml: string, afterXml: string): FieldChange[] {
  const [before, after] = [fieldsOf(beforeXml), fieldsOf(afterXml)];
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((path) => ({ path, before: before.get(path), after: after.get(path) }))
    .filter((change) => change.before !== change.after);
}
