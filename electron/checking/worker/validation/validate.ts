import {
  isClarkName,
  localName,
  namespaceOf,
  qualifiedTypeOf,
  type XmlElement,
} from '../../../../shared/document/element.ts';
import { isPiece } from '../../../../shared/publications/pieces.ts';
import {
  builtInTypeOf,
  expectedIn,
  explain,
  explainMissing,
  explainUnexpected,
  isTypeFault,
  isUnexpected,
  missingChildren,
  nearest,
} from '../../../../shared/schema/explain.ts';
import { lineage } from '../../../../shared/schema/model.ts';
import { declaredType, memberOf, typeAt } from '../../../../shared/schema/typing.ts';
import { type RawError, readStep, validateBatch } from './batch.ts';
import { BATCH_NAMESPACE, type CompiledSchema } from './compiled-schema.ts';
import { parseAndValidate } from './libxml.ts';

/** An element, and the text that its indices refer to. */
interface Fragment {
  element: XmlElement;
  xml: string;
  /** It is part of a skeleton: its pieces are empty stand-ins, of which only the place is judged. */
  hollow?: boolean;
}

export interface SchemaFault {
  element: XmlElement;
  /** Called only for the faults that are kept. */
  explain(): string;
  /** It looks like a national extension rather than a mistake. */
  national?: boolean;
}

const TIME_TYPES = ['dateTime', 'date', 'time', 'duration'];

const childrenByName = new WeakMap<XmlElement, Map<string, XmlElement[]>>();

function stepDown(parent: XmlElement, step: string): XmlElement {
  const { name, index } = readStep(step);
  if (name === '*') return parent.children[index] ?? parent;
  const groups = childrenByName.get(parent) ?? Map.groupBy(parent.children, ({ qualifiedName }) => qualifiedName);
  childrenByName.set(parent, groups);
  return groups.get(name)?.[index] ?? parent;
}

function isNational({ model }: CompiledSchema, element: XmlElement, error: string): boolean {
  const extension = element.parent?.name.endsWith('Extension');
  if (isUnexpected(error)) return Boolean(extension && !memberOf(model, element));
  if (/attribute '(extension|profile)(Name|Version)'/.test(error)) return true;
  const type = qualifiedTypeOf(element);
  return (
    isTypeFault(error) &&
    type !== undefined &&
    !isClarkName(type) &&
    !nearest(
      localName(type),
      [...model.types.values()].map(({ name }) => name),
    )
  );
}

/** XSD allows white space around a time; libxml2 does not. Such a value is judged again without it. */
function isPaddedTime(schema: CompiledSchema, element: XmlElement, error: string): boolean {
  const value = element.text.trim();
  if (value === element.text || !/^[\w:.+-]+$/.test(value) || !/^Element '[^']*': '.*is not a valid value/s.test(error))
    return false;
  const name = schema.elementFor.get(declaredType(schema.model, element) ?? '');
  if (!name || !TIME_TYPES.includes(builtInTypeOf(schema.model, element) ?? '')) return false;
  return (
    parseAndValidate(Buffer.from(`<${name} xmlns="${BATCH_NAMESPACE}">${value}</${name}>`), schema.validator).length ===
    0
  );
}

/** Judges, each by itself, children that libxml2 skipped. */
function faultsInSkipped(schema: CompiledSchema, around: Fragment, skipped: XmlElement[]): SchemaFault[] {
  const known = skipped.filter((element) => !(around.hollow && isPiece(element)) && memberOf(schema.model, element));
  return findSchemaFaults(schema, around, known);
}

/** libxml2 skips the rest of an element's content after an unexpected child. These are the faults in that rest. */
function* faultsAfter(schema: CompiledSchema, unexpected: Fragment, error: string): Generator<SchemaFault> {
  const { model } = schema;
  const { element } = unexpected;
  const parent = element.parent as XmlElement;
  const later = parent.children.slice(parent.children.indexOf(element) + 1);
  const isOpen = lineage(model, typeAt(model, parent)).some(({ open }) => open);
  for (const sibling of later) {
    const member = memberOf(model, sibling);
    const namespace = namespaceOf(sibling);
    const strays = member ? member.namespace !== namespace && namespace !== namespaceOf(element) : !isOpen;
    if (strays) yield { element: sibling, explain: () => explainUnexpected(model, sibling, []) };
  }
  const missing = missingChildren(model, parent).filter((name) => !expectedIn(error).includes(name));
  if (missing.length) yield { element: parent, explain: () => explainMissing(parent, missing) };
  // Below an element in the wrong namespace, every child in that same namespace would only repeat the finding.
  const repeats = (one: XmlElement): boolean =>
    memberOf(model, one)?.namespace !== namespaceOf(one) &&
    one.children.some((next) => namespaceOf(next) === namespaceOf(one));
  yield* faultsInSkipped(
    schema,
    unexpected,
    [element, ...later].filter((one) => !repeats(one)),
  );
}

function* faultsOf(schema: CompiledSchema, at: Fragment, error: string): Generator<SchemaFault> {
  const { model } = schema;
  const { element } = at;
  if (isPaddedTime(schema, element, error)) return;
  yield { element, explain: () => explain(model, element, error), national: isNational(schema, element, error) };
  if (isUnexpected(error)) yield* faultsAfter(schema, at, error);
  else if (isTypeFault(error) && model.types.get(declaredType(model, element) ?? '')?.abstract) {
    yield* faultsInSkipped(schema, at, element.children);
  }
}

/** Finds the elements that libxml2's errors mean, puts the errors in plain words, and adds what libxml2 skipped. */
export function faultsFrom(schema: CompiledSchema, top: Fragment, errors: RawError[]): SchemaFault[] {
  const mistyped = new Set<XmlElement>();
  return errors.flatMap(({ steps, message: error }) => {
    const element = steps.reduce(stepDown, top.element);
    const isStandIn = top.hollow && isPiece(element);
    // One bad xsi:type gives several errors.
    if (mistyped.has(element) || (isStandIn && !isUnexpected(error))) return [];
    if (isTypeFault(error)) mistyped.add(element);
    return [...faultsOf(schema, { ...top, element }, error)];
  });
}

/** Validates children of one element of a well-formed text, each by itself. */
export function findSchemaFaults(
  schema: CompiledSchema,
  text: Omit<Fragment, 'element'>,
  elements: XmlElement[],
): SchemaFault[] {
  if (!elements.length) return [];
  const errors = validateBatch(
    schema,
    elements,
    elements.map(({ start, end }) => Buffer.from(text.xml.slice(start, end))),
  );
  return elements.flatMap((element, index) => faultsFrom(schema, { ...text, element }, errors[index] ?? []));
}
