import { nearest } from '../base/nearest.ts';
import { listed, quoted } from '../base/wording.ts';
import { isClarkName, localName, lookUpPrefix, prefixOf, type XmlElement } from '../document/element.ts';
import { isPublication } from '../model/outer-elements.ts';
import { type CompiledSchema, type CompiledType, derivesFrom } from './compile.ts';
import { XSD_NAMESPACE } from './subset.ts';

export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

export const inNamespace = (namespace: string): string =>
  namespace ? `in the namespace ${namespace}` : 'in no namespace';

/** Whether the publication around an element has an `xsi:type` under the same binding, and so any fault of that. */
export function publicationSharesXsi(element: XmlElement): boolean {
  let outer: XmlElement | undefined = element;
  while (outer && !isPublication(outer)) outer = outer.parent;
  if (!outer || outer === element || !('xsi:type' in outer.attributes)) return false;
  return lookUpPrefix(outer.namespaces, 'xsi') === lookUpPrefix(element.namespaces, 'xsi');
}

/** What to make of an element whose `xsi:type` is wrong, or missing where its type is abstract. */
export interface TypeFault {
  message: string;
  /** The type that was probably meant, by which the content is still judged. */
  meant: CompiledType | undefined;
  /** The name tells which was meant. Otherwise only the children do, and what they lack says nothing. */
  isSure: boolean;
  /** The name is right, and it is in this namespace by mistake. */
  wrongNamespace?: string;
  /** It looks like a national extension rather than a mistake. */
  national?: boolean;
}

const kindsByBase = new WeakMap<CompiledType, CompiledType[]>();

const allTypes = ({ types }: CompiledSchema): CompiledType[] => [...types.values()].flatMap((own) => [...own.values()]);

/** The types that can stand for a base type. */
function kindsOf(schema: CompiledSchema, base: CompiledType): CompiledType[] {
  const isKind = (type: CompiledType): boolean =>
    !type.abstract && !type.name.includes('~') && type.namespace !== XSD_NAMESPACE && derivesFrom(type, base);
  const kinds = kindsByBase.get(base) ?? allTypes(schema).filter(isKind);
  kindsByBase.set(base, kinds);
  return kinds;
}

/** Those that fit the element's children best come first. */
function byFit(kinds: CompiledType[], element: XmlElement): CompiledType[] {
  const present = new Set(element.children.map(({ name }) => name));
  const fit = ({ particles }: CompiledType): number =>
    particles.reduce((sum, { name, min }) => sum + (present.has(name) ? 100 : -min), 0);
  return kinds
    .map((type) => ({ type, fit: fit(type) }))
    .sort((a, b) => b.fit - a.fit)
    .map(({ type }) => type);
}

/** `found` is the type that `stated` names, if the schema has it. */
export function typeFault(
  schema: CompiledSchema,
  element: XmlElement,
  declared: CompiledType,
  stated: string | undefined,
  found: CompiledType | undefined,
): TypeFault {
  const isTooGeneral = found?.abstract && derivesFrom(found, declared);
  const kinds = declared.isAny ? [] : kindsOf(schema, isTooGeneral ? (found as CompiledType) : declared);
  const name = localName(stated ?? '');
  const namesake = kinds.find((kind) => kind.name === name);
  const tag = `<${element.name}>`;
  const start = `The xsi:type ${quoted(stated ?? '')} of ${tag}`;
  const sure = (message: string, meant: CompiledType | undefined = namesake): TypeFault => ({
    message,
    meant,
    isSure: Boolean(meant),
  });
  if (isClarkName(stated)) {
    return sure(
      `${start} is not a QName: XML does not allow the form {namespace}Name. Write "${name}", with a prefix that is declared for its namespace unless that is the default one.`,
    );
  }
  const prefix = prefixOf(stated ?? '');
  const namespace = lookUpPrefix(element.namespaces, prefix);
  if (namespace === undefined) {
    const declaration = `xmlns:${prefix}="${namesake?.namespace ?? '…'}"`;
    return sure(`${start} has the prefix ${prefix}, which is not declared. Add ${declaration} to the root element.`);
  }
  if (namesake) {
    const message = `${start} is ${inNamespace(namespace)}, but must be ${inNamespace(namesake.namespace)}.`;
    return { ...sure(message), wrongNamespace: namespace };
  }

  const fitting = byFit(kinds, element);
  const names = fitting.map((kind) => kind.name);
  const guess = (message: string): TypeFault => ({
    message: names.length ? `${message} Use ${listed(names)}.` : message,
    meant: declared.abstract || declared.particles.length ? fitting[0] : undefined,
    isSure: false,
  });
  if (!stated) return guess(`${tag} needs an xsi:type that says which kind it is.`);
  if (isTooGeneral) return guess(`${start} is abstract.`);
  const refusal = `${start} is not a type that the schema allows here.`;
  const meant = found ? undefined : nearest(name, names);
  if (meant) return sure(`${refusal} Did you mean "${meant}"?`, fitting[names.indexOf(meant)]);
  const isKnown =
    found ||
    nearest(
      name,
      allTypes(schema).map((type) => type.name),
    );
  return { ...guess(refusal), national: !isKnown };
}
