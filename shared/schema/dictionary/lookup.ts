import { localName, typeOf, type XmlElement } from '../../document/element.ts';
import type { Defined, Dictionary, Member, Term } from './dictionary.ts';
import { kindOf } from './search.ts';

/** What one name or value means. */
export interface Explanation extends Defined {
  kind: 'class' | 'element' | 'attribute' | 'value';
  /** The term that it is, or belongs to. Missing for a root element. */
  term?: string;
  /** Its type and how often it may occur, or the enumeration it belongs to. */
  note?: string;
}

export interface Lookup {
  term(name: string | undefined): Term | undefined;
  /** The term and its bases, from the most general to itself. */
  lineage(name: string | undefined): Term[];
  /** The name by which a reader knows a type: without the wrapper that version 3 puts around an enumeration. */
  plainType(name: string): string;
  /** An element that only holds a class has no definition but that of the class. */
  definitionOf(member: Member): string | undefined;
  explainElement(element: XmlElement): Explanation[];
  explainText(element: XmlElement): Explanation[];
  explainAttribute(element: XmlElement, qualifiedName: string): Explanation[];
}

/** No schema nests deeper, and a broken message must not cost more. */
const MAX_ANCESTORS = 250;

export function occurrences({ required, repeats }: Member): string {
  if (repeats) return required ? 'one or more' : 'any number';
  return required ? 'required' : 'optional';
}

function ancestry(element: XmlElement): XmlElement[] {
  const steps = [element];
  for (let step = element.parent; step && steps.length < MAX_ANCESTORS; step = step.parent) steps.unshift(step);
  return steps;
}

export function createLookup({ terms, roots }: Dictionary): Lookup {
  const byName = new Map(terms.map((term) => [term.name, term]));
  // For an element whose parent is unknown: the top of a fragment, or what lies in a SOAP body or an extension.
  const anyMember = new Map(
    [...roots, ...terms.flatMap((term) => term.members)]
      .filter((member) => !member.attribute)
      .reverse()
      .map((member) => [member.name, member]),
  );
  const owners = new Map(terms.flatMap((owner) => owner.members.map((member) => [member, owner.name])));
  const term = (name: string | undefined): Term | undefined => byName.get(name ?? '');

  function lineage(name: string | undefined): Term[] {
    const line: Term[] = [];
    for (let next = term(name); next && !line.includes(next); next = term(next.base)) line.unshift(next);
    return line;
  }

  function plainType(name: string): string {
    const base = term(name)?.base;
    return base && name === `_${base}` ? base : name;
  }

  function memberOf(type: string | undefined, name: string, attribute: boolean): Member | undefined {
    return lineage(type)
      .flatMap((each) => each.members)
      .find((member) => member.name === name && member.attribute === attribute);
  }

  function resolve(element: XmlElement): { member?: Member; type?: string } {
    let resolved: { member?: Member; type?: string } = {};
    for (const step of ancestry(element)) {
      const member = memberOf(resolved.type, step.name, false) ?? anyMember.get(step.name);
      resolved = { member, type: term(typeOf(step))?.name ?? member?.type };
    }
    return resolved;
  }

  const definitionOf = (member: Member): string | undefined =>
    member.definition ?? term(plainType(member.type))?.definition;

  function ofMember(member: Member | undefined): Explanation[] {
    if (!member) return [];
    const { name, attribute } = member;
    const definition = definitionOf(member);
    const note = `${plainType(member.type)}, ${occurrences(member)}`;
    return [{ kind: attribute ? 'attribute' : 'element', name, definition, note, term: owners.get(member) }];
  }

  function ofClass(name: string | undefined): Explanation[] {
    const found = term(name && plainType(name));
    if (!found || kindOf(found) !== 'class') return [];
    return [{ kind: 'class', name: found.name, definition: found.definition, term: found.name }];
  }

  function ofValue(type: string | undefined, text: string): Explanation[] {
    return lineage(type).flatMap((owner) =>
      owner.values
        .filter((value) => value.name === text.trim())
        .map((value): Explanation => ({ kind: 'value', ...value, note: owner.name, term: owner.name })),
    );
  }

  return {
    term,
    lineage,
    plainType,
    definitionOf,
    explainElement(element) {
      const { member, type } = resolve(element);
      const saidAlready = member && !member.definition && type === member.type;
      return [...ofMember(member), ...(saidAlready ? [] : ofClass(type))];
    },
    explainText(element) {
      const { member, type } = resolve(element);
      return [...ofValue(type, element.text), ...ofMember(member)];
    },
    explainAttribute(element, qualifiedName) {
      const { type } = resolve(element);
      const stated = qualifiedName.endsWith(':type') && term(typeOf(element));
      if (stated) return [{ kind: 'class', name: stated.name, definition: stated.definition, term: stated.name }];
      const member = memberOf(type, localName(qualifiedName), true);
      return [...ofValue(member?.type, element.attributes[qualifiedName] ?? ''), ...ofMember(member)];
    },
  };
}
