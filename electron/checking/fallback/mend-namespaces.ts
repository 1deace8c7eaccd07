import { namespaceOf, qualifiedTypeOf, type XmlElement } from '../../../shared/document/element.ts';
import type { SchemaModel } from '../../../shared/schema/model.ts';
import type { NamespaceSlips } from '../../../shared/schema/namespace-slips.ts';

/**
 * The text of `top` with the namespaces that were meant, since libxml2 would stop at the first element in a wrong one.
 * Those that only extensions use, and those that stand for several, are left for it to judge.
 */
export function mendNamespaces(text: string, top: XmlElement, model: SchemaModel, slips: NamespaceSlips): string {
  const known = [...new Set([...model.types.values(), ...model.roots.values()].map(({ namespace }) => namespace))];
  const mended = new Map<string, string | undefined>();

  function note(element: XmlElement): void {
    const type = qualifiedTypeOf(element);
    for (const written of [element.namespace, type ? namespaceOf(element, type) : element.namespace]) {
      if (mended.has(written)) continue;
      const [meant, other] = known.filter((namespace) => slips.standsFor(written, namespace));
      mended.set(written, meant && !other && slips.passes(element, written, meant) ? meant : undefined);
    }
    if (!element.name.endsWith('Extension')) for (const child of element.children) note(child);
  }

  note(top);
  const lacksDefault = mended.get('') && !/^<[^>]*\sxmlns=/.test(text);
  return (lacksDefault ? text.replace(' ', ' xmlns="" ') : text).replace(
    /(\sxmlns(?::[^\s=]+)?\s*=\s*)(["'])(.*?)\2/g,
    (whole, start, _, written) => (mended.get(written) ? `${start}"${mended.get(written)}"` : whole),
  );
}
