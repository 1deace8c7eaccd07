import { quoted } from '../../base/wording.ts';
import { child, isClarkName, qualifiedTypeOf, typeOf, type XmlElement } from '../../document/element.ts';
import { isPublication } from '../../model/outer-elements.ts';
import type { Rule } from '../../publications/rule.ts';
import type { ReadRecord } from '../../publications/situations/reading/situation.ts';

function faultOf(element: XmlElement): string | undefined {
  const type = qualifiedTypeOf(element);
  if (!type) return 'has no xsi:type';
  return isClarkName(type) ? 'gives its xsi:type as {namespace}Name, which is not a QName' : undefined;
}

/** A profile's subclass, such as `NationalSituationPublication`, is no misspelling. */
function misspellingOf(publication: XmlElement, readAs: string, isAlone: boolean): string | undefined {
  const type = typeOf(publication) ?? '';
  if (type === 'GenericPublication' && child(publication, 'genericPublicationExtension')) return undefined;
  const isTheOneRead = isAlone || child(publication, 'situation');
  return isTheOneRead && !type.includes(readAs) ? `has the xsi:type ${quoted(type)}` : undefined;
}

export const typeMissing: Rule<ReadRecord> = {
  id: 'type-missing',
  severity: 'warning',
  group: 'message',
  description: 'A publication and each record must name its class with xsi:type.',
  why: 'The class says what kind of event it is. Without it, a consumer has to guess from the content.',
  remedy: 'Add or correct xsi:type, such as xsi:type="Accident".',
  *message({ root, head }) {
    const publications = isPublication(root) ? [root] : root.children.filter(isPublication);
    for (const at of publications) {
      const fault = faultOf(at) ?? misspellingOf(at, head.publication ?? '', publications.length === 1);
      if (!fault) continue;
      yield { at, message: `The publication ${fault}, and was read as a ${head.publication}.`, schemaPlaces: [at] };
      return;
    }
  },
  *record({ element, summary }) {
    const type = typeOf(element);
    const fault = faultOf(element) ?? (type !== summary.type && `has the xsi:type ${quoted(type ?? '')}`);
    if (!fault) return;
    const message = `The record ${fault}, and was read as ${quoted(summary.what)}.`;
    yield { at: element, message, schemaPlaces: [element] };
  },
};
