import { listed } from '../base/wording.ts';
import type { XmlElement } from '../document/element.ts';
import { inNamespace } from './stated-type.ts';

/** Meant where version 3 has no namespace at all: for each name, the one that the schema gives it. */
export const EACH_ITS_OWN = '*';

/** A namespace that is missing or nearly right, at a place where the schema wants the one meant. */
export interface NamespaceSlip<Place> {
  written: string;
  meant: string;
  name: string;
  at: Place;
}

/**
 * Lets a missing or nearly right namespace pass for the one meant, and notes where it first had to. One that is only
 * declared, or used in open content, is no fault.
 */
export class NamespaceSlips {
  readonly #meant: Map<string, string>;
  readonly #used = new Map<string, NamespaceSlip<XmlElement>>();

  constructor(meantNamespaces: Record<string, string>) {
    this.#meant = new Map(Object.entries(meantNamespaces));
  }

  get used(): NamespaceSlip<XmlElement>[] {
    return [...this.#used.values()];
  }

  standsFor(written: string, wanted: string): boolean {
    const meant = this.#meant.get(written);
    return meant === wanted || (meant === EACH_ITS_OWN && wanted !== '');
  }

  /** As `standsFor`, and notes the use. `written` is the element's namespace, or its type's. */
  passes(element: XmlElement, written: string, wanted: string): boolean {
    if (!this.standsFor(written, wanted)) return false;
    if (!this.#used.has(written)) this.#used.set(written, { written, meant: wanted, name: element.name, at: element });
    return true;
  }
}

/** One explanation for all slips of a message, since they mostly have one cause. */
export function explainSlips([first, ...others]: [NamespaceSlip<unknown>, ...NamespaceSlip<unknown>[]]): string {
  const { written, meant, name } = first;
  const isMissing = written === '' || written.includes('/wsdl/');
  const remedy = meant.includes('/schema/3/')
    ? 'Declare the namespace of each version 3 package, and give every element and xsi:type its prefix.'
    : 'Declare it with xmlns on the root element.';
  const fault = isMissing
    ? `<${name}> is ${inNamespace(written)}, but must be ${inNamespace(meant)}. ${remedy}`
    : `The namespace "${written}" must be "${meant}", letter for letter.`;
  const more = others.map(
    (slip) => `${slip.written ? `"${slip.written}"` : 'the missing one'} must be "${slip.meant}"`,
  );
  return `${fault}${more.length ? ` Likewise ${listed(more, 'and')}.` : ''} The message was validated as if that were mended.`;
}
