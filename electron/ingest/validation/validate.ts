import { isPiece } from '../../../shared/reading/pieces.ts';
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
} from '../../../shared/schema/explain.ts';
import { lineage } from '../../../shared/schema/model.ts';
import { declaredType, memberOf, typeAt } from '../../../shared/schema/typing.ts';
import { localName, namespaceOf, qualifiedTypeOf, type XmlElement } from '../../../shared/xml/element.ts';
import { declarationsAt } from '../../../shared/xml/tags.ts';
import { BATCH_NAMESPACE, type CompiledSchema } from './compiled-schema.ts';
import { parseAndValidate } from './libxml.ts';

/** An element, and the text that its indices refer to. */
export interface Fragment {
  element: XmlElement;
  xml: string;
  /** It is part of a skeleton: its pieces are empty stand-ins, of which only the place is judged. */
  hollow?: boolean;
}

export interface SchemaFault {
  element: XmlElement;
  message: string;
  /** It looks like a national extension rather than a mistake. */
  national?: boolean;
}

const PREFIX = 'datexViewerBatch';
const TIME_TYPES = ['dateTime', 'date', 'time', 'duration'];

function renamed({ element, xml }: Fragment, name: string | undefined): string {
  const text = xml.slice(element.start, element.end);
  const endTag = text.lastIndexOf('<');
  const closes = endTag === 0 || text.slice(endTag + 2, -1).trimEnd() === element.qualifiedName;
  // An end tag that does not match must reach libxml2 as it is.
  if (!name || !closes) return text;
  const rest = text.slice(1 + element.qualifiedName.length, endTag || undefined);
  return `<${PREFIX}:${name}${rest}${endTag ? `</${PREFIX}:${name}>` : ''}`;
}

/** Takes one step of a path from libxml2, where `*` stands for any element and counts them all. */
function pick<Item>(items: Item[], step: string, tagOf: (item: Item) => string): Item | undefined {
  const [, tag, ordinal = '1'] = /^([^[]*)(?:\[(\d+)\])?$/.exec(step) ?? [];
  return (tag === '*' ? items : items.filter((item) => tagOf(item) === tag))[Number(ordinal) - 1];
}

function isNational({ model }: CompiledSchema, element: XmlElement, error: string): boolean {
  const extension = element.parent?.name.endsWith('Extension');
  if (isUnexpected(error)) return Boolean(extension && !memberOf(model, element));
  const type = qualifiedTypeOf(element);
  return (
    isTypeFault(error) &&
    type !== undefined &&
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
  return parseAndValidate(`<${name} xmlns="${BATCH_NAMESPACE}">${value}</${name}>`, schema.validator).length === 0;
}

/** Judges, each by itself, children that libxml2 skipped. */
function faultsInSkipped(schema: CompiledSchema, around: Fragment, skipped: XmlElement[]): SchemaFault[] {
  const known = skipped.filter((element) => !(around.hollow && isPiece(element)) && memberOf(schema.model, element));
  return findSchemaFaults(
    schema,
    known.map((element) => ({ ...around, element })),
  );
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
    if (strays) yield { element: sibling, message: explainUnexpected(model, sibling, []) };
  }
  const missing = missingChildren(model, parent).filter((name) => !expectedIn(error).includes(name));
  if (missing.length) yield { element: parent, message: explainMissing(parent, missing) };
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
  yield { element, message: explain(model, element, error), national: isNational(schema, element, error) };
  if (isUnexpected(error)) yield* faultsAfter(schema, at, error);
  else if (isTypeFault(error) && model.types.get(declaredType(model, element) ?? '')?.abstract) {
    yield* faultsInSkipped(schema, at, element.children);
  }
}

/**
 * Validates elements that share a parent, each against the type that the schema gives it there. Without a schema it
 * only checks that they are well-formed. Throws `NotWellFormed`.
 */
export function findSchemaFaults(schema: CompiledSchema | undefined, fragments: Fragment[]): SchemaFault[] {
  if (!fragments.length) return [];
  const typeElements = new Map<string, string | undefined>();
  for (const { element } of fragments) {
    if (!schema || typeElements.has(element.name)) continue;
    typeElements.set(element.name, schema.elementFor.get(declaredType(schema.model, element) ?? ''));
  }
  const start = `<${PREFIX}:batch xmlns:${PREFIX}="${BATCH_NAMESPACE}"${declarationsAt(fragments[0]?.element.parent)}>`;
  const content = fragments.map((fragment) => renamed(fragment, typeElements.get(fragment.element.name)));
  const errors = parseAndValidate([start, ...content, `</${PREFIX}:batch>`].join(''), schema?.validator);
  if (!schema || !errors.length) return [];

  const tagOf = ({ element }: Fragment): string => {
    const name = typeElements.get(element.name);
    return name ? `${PREFIX}:${name}` : element.qualifiedName;
  };
  const mistyped = new Set<XmlElement>();
  return errors.flatMap(({ xpath = '', message: error }) => {
    const [, , first = '', ...steps] = xpath.split('/');
    const top = pick(fragments, first, tagOf) ?? (fragments[0] as Fragment);
    const element = steps.reduce(
      (at, step) => pick(at.children, step, (next) => next.qualifiedName) ?? at,
      top.element,
    );
    const isStandIn = top.hollow && isPiece(element);
    // One bad xsi:type gives several errors.
    if (mistyped.has(element) || (isStandIn && !isUnexpected(error))) return [];
    if (isTypeFault(error)) mistyped.add(element);
    return [...faultsOf(schema, { ...top, element }, error)];
  });
}
