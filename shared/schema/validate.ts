import { nearest } from '../base/nearest.ts';
import { interned, remembering } from '../base/remembering.ts';
import { invisibleIn, quoted } from '../base/wording.ts';
import { NOT_BLANK } from '../document/characters.ts';
import { localName, lookUpPrefix, prefixOf, type XmlElement } from '../document/element.ts';
import { NO_ATTRIBUTES } from '../document/scan.ts';
import {
  type AttributeUse,
  type CompiledSchema,
  type CompiledType,
  derivesFrom,
  type Particle,
  typeNamed,
  type ValueType,
} from './compile.ts';
import { admits, walkMisplaced } from './misplaced-children.ts';
import { expandedName } from './model.ts';
import type { NamespaceSlips } from './namespace-slips.ts';
import { publicationSharesXsi, typeFault, XSI_NAMESPACE } from './stated-type.ts';
import { explainValue, isValue, normalised } from './values.ts';

export interface SchemaFault {
  element: XmlElement;
  message: string;
  /** It follows from a fault that is already reported. */
  isRepeat: boolean;
  /** Default: `schema`. */
  rule?: string;
  /** Equal for all cases of one systematic fault. */
  group?: string;
}

export interface Validation {
  /** In the order in which they were met, up to the limit. */
  faults: SchemaFault[];
  /** The elements of all faults, also of those past the limit. */
  faulty?: Set<XmlElement>;
  /** How many more there were, without repeats. */
  omitted: number;
  omittedByGroup?: Record<string, number>;
  /** How many look like a national extension rather than a mistake. */
  national: number;
  /** Values of the type `xs:ID`, which must be unique in the whole message. */
  ids: { element: XmlElement; id: string }[];
  slips: NamespaceSlips | undefined;
}

export interface ValidationOptions {
  maxFaults: number;
  /** Missing where the head of the message gets no namespace wrong. */
  slips?: NamespaceSlips;
  /** An element of which only the place is judged, because its content is validated apart. */
  isStandIn?(element: XmlElement): boolean;
}

const XSI_ATTRIBUTES = ['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation'];

/** A name that starts with its colon has no prefix that could be declared. */
const partsOfTypeName = remembering((stated) => {
  const colon = stated.indexOf(':');
  return { prefix: colon === 0 ? undefined : interned(prefixOf(stated)), name: interned(stated.slice(colon + 1)) };
});

/** Validates trees against a schema's tables. It goes on after a fault, with what was probably meant. */
export class Validator {
  readonly result: Validation;
  readonly #schema: CompiledSchema;
  readonly #options: ValidationOptions;
  /** Namespaces that the elements around this one are in by mistake. */
  #wrongNamespaces: string[] = [];
  /** A stack that holds, for each element being validated, its children's places in its sequence. */
  readonly #places: number[] = [];
  #placesUsed = 0;

  constructor(schema: CompiledSchema, options: ValidationOptions) {
    this.#schema = schema;
    this.#options = options;
    this.result = { faults: [], omitted: 0, national: 0, ids: [], slips: options.slips };
  }

  /** `isMisplaced` where the element's own namespace has been reported as wrong. */
  validate(element: XmlElement, declared: CompiledType | undefined, isMisplaced: boolean = false): void {
    if (isMisplaced) this.#wrongNamespaces.push(element.namespace);
    this.#element(element, declared ?? this.#openType(element));
    if (isMisplaced) this.#wrongNamespaces.pop();
  }

  #fault(element: XmlElement, explain: () => string, national: boolean = false, isRepeat: boolean = false): void {
    const { result } = this;
    if (national) result.national++;
    result.faulty ??= new Set();
    result.faulty.add(element);
    if (result.faults.length < this.#options.maxFaults) result.faults.push({ element, message: explain(), isRepeat });
    else if (!isRepeat) result.omitted++;
  }

  /** Open content is judged where the schema has a root element of its name. */
  #openType({ namespace, name }: XmlElement): CompiledType {
    const schema = this.#schema;
    return typeNamed(schema, schema.model.roots.get(expandedName(namespace, name))?.type) ?? schema.anyType;
  }

  #element(element: XmlElement, declared: CompiledType): void {
    if (this.#options.isStandIn?.(element)) return;
    let type = declared;
    let isSure = true;
    if (element.attributes !== NO_ATTRIBUTES || declared.abstract || declared.requiredAttributes) {
      const stated = this.#statedType(element);
      const found = stated === undefined ? declared : this.#typeAt(element, stated, declared);
      if (found && !found.abstract && derivesFrom(found, declared)) type = found;
      else {
        const fault = typeFault(this.#schema, element, declared, stated, stated === undefined ? undefined : found);
        const isRepeat = this.#wrongNamespaces.includes(fault.wrongNamespace as string);
        this.#fault(element, () => fault.message, fault.national, isRepeat);
        type = fault.meant ?? declared;
        isSure = fault.isSure || (type === declared && !declared.abstract && !fault.national);
      }
      if (!type.isAny && this.#attributesAndNil(element, type, isSure, declared.isAny)) return;
    }
    if (type.value) this.#simpleContent(element, type.value);
    else if (type.isAny) for (const child of element.children) this.#element(child, this.#openType(child));
    else this.#elementContent(element, type, isSure);
  }

  /** Also under a prefix whose namespace is misspelt, which is reported with the attributes. */
  #statedType({ attributes, namespaces }: XmlElement): string | undefined {
    let stated = attributes['xsi:type'];
    if (stated === undefined) {
      for (const name in attributes) {
        if (name.endsWith(':type') && lookUpPrefix(namespaces, prefixOf(name)) === XSI_NAMESPACE)
          stated = attributes[name];
      }
    }
    const isPadded = stated !== undefined && (stated.charCodeAt(0) === 0x20 || stated.endsWith(' '));
    return isPadded ? stated?.replace(/^ +| +$/g, '') : stated;
  }

  #typeAt(element: XmlElement, stated: string, declared: CompiledType): CompiledType | undefined {
    const { prefix, name } = partsOfTypeName(stated);
    const namespace = prefix === undefined ? undefined : lookUpPrefix(element.namespaces, prefix);
    if (namespace === undefined) return undefined;
    return this.#schema.types.get(namespace)?.get(name) ?? this.#meantType(element, namespace, name, declared);
  }

  #meantType(element: XmlElement, written: string, name: string, declared: CompiledType): CompiledType | undefined {
    const { slips } = this.#options;
    if (!slips) return undefined;
    for (const [namespace, types] of this.#schema.types) {
      const type = types.get(name);
      if (type && derivesFrom(type, declared) && slips.passes(element, written, namespace)) return type;
    }
    return undefined;
  }

  #passesFor(child: XmlElement, { namespace }: Particle): boolean {
    return this.#options.slips?.passes(child, child.namespace, namespace) ?? false;
  }

  /** True where the element is nil, and has no content to judge. */
  #attributesAndNil(element: XmlElement, type: CompiledType, isSure: boolean, isOpen: boolean): boolean {
    const { attributes } = element;
    const uses = type.attributes;
    let required = 0;
    let isNil = false;
    for (const name in attributes) {
      let use: AttributeUse | undefined;
      for (let index = 0; index < uses.length && !use; index++) if (uses[index]?.name === name) use = uses[index];
      const value = attributes[name] as string;
      if (use) {
        if (use.required) required++;
        this.#attribute(element, use, value);
      } else if (name === 'xsi:type' && lookUpPrefix(element.namespaces, 'xsi') === XSI_NAMESPACE) continue;
      else isNil = this.#undeclaredAttribute(element, type, name, isSure, isOpen) || isNil;
    }
    if (required < type.requiredAttributes && !isNil) {
      for (const { name } of uses.filter((use) => use.required && !Object.hasOwn(attributes, use.name))) {
        this.#fault(element, () => `<${element.name}> lacks the required attribute ${name}.`);
      }
    }
    return isNil;
  }

  #attribute(element: XmlElement, { name, value: type, fixed }: AttributeUse, value: string): void {
    if (fixed !== undefined && normalised(type, value) !== fixed) {
      this.#fault(
        element,
        () => `The value of the attribute ${name} of <${element.name}> must be "${fixed}", not ${quoted(value)}.`,
      );
    } else if (!isValue(type, value)) {
      this.#fault(element, () => explainValue(type, value, `the attribute ${name} of <${element.name}>`));
    } else if (type.builtInName === 'ID') this.result.ids.push({ element, id: normalised(type, value) });
  }

  /** True where it makes the element nil. */
  #undeclaredAttribute(
    element: XmlElement,
    type: CompiledType,
    name: string,
    isSure: boolean,
    isOpen: boolean,
  ): boolean {
    const [prefix, local] = [prefixOf(name), localName(name)];
    if (name === 'xmlns' || prefix === 'xmlns') return false;
    const tag = `<${element.name}>`;
    const namespace = prefix && (lookUpPrefix(element.namespaces, prefix) ?? '');
    if (namespace === XSI_NAMESPACE && XSI_ATTRIBUTES.includes(local)) {
      if (local !== 'nil' || isOpen) return false;
      const isNil =
        /^ *(true|1) *$/.test(element.attributes[name] as string) && !element.children.length && !element.text;
      const remedy = isNil ? 'Leave the element out, or give it a value.' : 'Remove the attribute.';
      this.#fault(element, () => `${tag} cannot have xsi:nil, which DATEX II does not use. ${remedy}`);
      return isNil;
    }
    if (prefix === 'xsi' && XSI_ATTRIBUTES.includes(local)) {
      const explain = (): string => `The prefix xsi is bound to ${namespace}, but must be bound to ${XSI_NAMESPACE}.`;
      this.#fault(element, explain, false, publicationSharesXsi(element));
    } else if (isSure) {
      const legal =
        namespace === XSI_NAMESPACE
          ? XSI_ATTRIBUTES.map((one) => `${prefix}:${one}`)
          : type.attributes.map((use) => use.name);
      const explain = (): string => {
        const meant = nearest(
          name,
          legal.filter((one) => !Object.hasOwn(element.attributes, one)),
        );
        return `The attribute ${name} is not allowed on ${tag}.${meant ? ` Did you mean ${meant}?` : ''}`;
      };
      this.#fault(element, explain, /^(extension|profile)(Name|Version)$/.test(name));
    }
    return false;
  }

  #simpleContent(element: XmlElement, type: ValueType): void {
    const { text, name } = element;
    if (element.children.length) {
      this.#fault(
        element,
        () => `<${name}> holds the element <${element.children[0]?.name}>, where only text is allowed.`,
      );
      for (const child of element.children) this.#element(child, this.#openType(child));
    } else if (!isValue(type, text)) this.#fault(element, () => explainValue(type, text, `<${name}>`));
    else if (type.builtInName === 'ID') this.result.ids.push({ element, id: normalised(type, text) });
  }

  #elementContent(element: XmlElement, type: CompiledType, isSure: boolean): void {
    const { children } = element;
    const text = children.length ? element.strayText : element.text;
    if (text !== '' && isSure) this.#textAmongElements(element, type, text);
    const places = this.#places;
    const first = this.#placesUsed;
    if (!this.#followsSequence(element, type)) {
      this.#misplacedContent(element, type, isSure);
      return;
    }
    this.#placesUsed = first + children.length;
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as XmlElement;
      const particle = type.particles[places[first + index] as number] as Particle;
      this.#element(child, particle.name === '' ? this.#openType(child) : particle.type);
    }
    this.#placesUsed = first;
  }

  /** The first place from the cursor on that takes the child; the number of places where none does. */
  #placeOf(child: XmlElement, particles: Particle[], cursor: number, count: number): number {
    const { name, namespace } = child;
    let place = cursor;
    for (; place < particles.length; place++) {
      const particle = particles[place] as Particle;
      const fits =
        particle.name === name
          ? particle.namespace === namespace || this.#passesFor(child, particle)
          : particle.name === '' && admits(particle, namespace);
      if (fits && (place > cursor || count < particle.max)) break;
    }
    return place;
  }

  #followsSequence({ children }: XmlElement, { particles, nextRequired }: CompiledType): boolean {
    if (!particles.length) return !children.length;
    let cursor = 0;
    let count = 0;
    for (let index = 0; index < children.length; index++) {
      const place = this.#placeOf(children[index] as XmlElement, particles, cursor, count);
      if (place === particles.length) return false;
      this.#places[this.#placesUsed + index] = place;
      if (place === cursor) count++;
      else if (count < (particles[cursor] as Particle).min || (nextRequired[cursor + 1] as number) < place)
        return false;
      else count = 1;
      cursor = place;
    }
    return count >= (particles[cursor] as Particle).min && nextRequired[cursor + 1] === particles.length;
  }

  #textAmongElements(element: XmlElement, { particles }: CompiledType, text: string): void {
    const tag = `<${element.name}>`;
    if (!NOT_BLANK.test(text)) {
      if (!particles.length)
        this.#fault(
          element,
          () => `${tag} must be empty, without even white space. Write it as <${element.name} … />.`,
        );
      return;
    }
    const what = /[^\p{C}\p{Z}]/u.test(text)
      ? `the text ${quoted(text.trim())}`
      : `${invisibleIn(text)}, which is not white space in XML`;
    this.#fault(
      element,
      () => `${tag} holds ${what}, where ${particles.length ? 'only elements are' : 'nothing is'} allowed.`,
    );
  }

  #misplacedContent(element: XmlElement, type: CompiledType, isSure: boolean): void {
    const misplaced = new Set<XmlElement>();
    const reported = new Set<string>();
    walkMisplaced(element, type, {
      namespaceOf: (child) =>
        type.particles.find(
          (one) => one.name === child.name && (one.namespace === child.namespace || this.#passesFor(child, one)),
        )?.namespace ?? child.namespace,
      fault: (at, explain, national) => isSure && this.#fault(at, explain, national),
      wrongNamespace: (child, explain) => {
        const { namespace } = child;
        const isKnown = this.#wrongNamespaces.includes(namespace);
        misplaced.add(child);
        // Inside an element in the wrong namespace, its children in that namespace are the same fault.
        if (isKnown && namespace === element.namespace) return;
        this.#fault(child, explain, false, isKnown || reported.has(namespace));
        reported.add(namespace);
      },
      child: (child, particle) =>
        this.validate(child, particle?.name ? particle.type : undefined, misplaced.has(child)),
    });
  }
}
