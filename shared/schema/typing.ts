import { capitalised } from '../base/wording.ts';
import { localName, namespaceOf, qualifiedTypeOf, typeOf, type XmlElement } from '../document/element.ts';
import { isPublication, rootClassOf } from '../model/outer-elements.ts';
import { type CompiledSchema, typeNamed as compiledType } from './compile.ts';
import { admits } from './misplaced-children.ts';
import { type ExpandedName, elementsOf, expand, expandedName, type SchemaMember, type SchemaModel } from './model.ts';

/** For each namespace that a message gets nearly right, the one meant. */
type Meant = Record<string, string>;

function typeNamed(model: SchemaModel, name: string | undefined): ExpandedName | undefined {
  if (name) for (const [expanded, type] of model.types) if (type.name === name) return expanded;
  return undefined;
}

/** The type to judge a message's root by, also where the schema does not declare that element. */
function rootTypeOf(model: SchemaModel, root: XmlElement): ExpandedName | undefined {
  const known = /^payload(Publication)?$/.test(root.name) ? 'PayloadPublication' : rootClassOf(root.name);
  const type = model.roots.get(expand(root))?.type ?? typeNamed(model, known);
  if (type || !isPublication(root)) return type;
  return typeNamed(model, capitalised(root.name)) ?? typeNamed(model, 'PayloadPublication');
}

/** The type in `xsi:type` if the schema has it in any namespace, else the declared one. */
export function typeAt(model: SchemaModel, element: XmlElement, meant?: Meant): ExpandedName | undefined {
  const stated = qualifiedTypeOf(element);
  if (stated) {
    const written = namespaceOf(element, stated);
    const name = expandedName(meant?.[written] ?? written, localName(stated));
    if (model.types.has(name)) return name;
  }
  return typeNamed(model, typeOf(element)) ?? declaredType(model, element, meant);
}

/** The declaration of an element inside its parent's type, by local name, so that a wrong namespace still finds it. */
export function memberOf(model: SchemaModel, element: XmlElement, meant?: Meant): SchemaMember | undefined {
  const parent = element.parent;
  const members = parent ? elementsOf(model, typeAt(model, parent, meant)) : [];
  const namesakes = members.filter(({ name }) => name === element.name);
  return namesakes.find(({ namespace }) => namespace === namespaceOf(element)) ?? namesakes[0];
}

/** The type that the schema gives an element at its place, however faulty the elements above it are. */
export function declaredType(model: SchemaModel, element: XmlElement, meant?: Meant): ExpandedName | undefined {
  const type = memberOf(model, element, meant)?.type ?? rootTypeOf(model, element);
  if (type || element.name !== 'situation') return type;
  return elementsOf(model, typeNamed(model, 'SituationPublication')).find(({ name }) => name === 'situation')?.type;
}

/** Whether a wildcard takes this element or one around it. Its name then says nothing, however familiar it is. */
export function isOpenContent(schema: CompiledSchema, element: XmlElement, meant?: Meant): boolean {
  const { parent, name, namespace } = element;
  if (!parent) return false;
  const isUntyped = !qualifiedTypeOf(parent) && !schema.model.roots.has(expand(parent));
  if (isUntyped && isOpenContent(schema, parent, meant)) return true;
  const particles = compiledType(schema, typeAt(schema.model, parent, meant))?.particles ?? [];
  const isDeclared = particles.some((one) => one.name === name && one.namespace === (meant?.[namespace] ?? namespace));
  return !isDeclared && particles.some((one) => one.name === '' && admits(one, namespace));
}
