import { isExtension } from '../../../datex/values.ts';
import { child, textOf, visit, type XmlElement } from '../../../document/element.ts';
import type { Locate, Reference } from '../../../model/situation.ts';
import type { ReadRecord } from './situation.ts';

/** The id is the text in version 1, an attribute in version 2, and an attribute of a child in version 3. */
function idNamedBy(reference: XmlElement): string | undefined {
  if (child(reference, 'externalPublicationIdentifier') ?? child(reference, 'externalPublisher')) return undefined;
  return (child(reference, 'objectReference') ?? reference).attributes.id?.trim() || textOf(reference);
}

/** What a record refers to in its own feed. The first record stands for its situation too. */
export function readReferences({ element, situation, statedEnd }: ReadRecord, locate: Locate): Reference[] | undefined {
  // The cause of an event often leaves the feed before the event's end does.
  if (statedEnd) return undefined;
  let references: Reference[] | undefined;
  function add(target: Reference['target'], reference: XmlElement | undefined): void {
    const id = reference && idNamedBy(reference);
    if (!reference || !id) return;
    references ??= [];
    references.push({ target, id, spot: locate(reference) });
  }
  if (child(situation, 'situationRecord') === element) {
    for (const next of situation.children) {
      if (next.name === 'relatedSituation') add('situation', next);
      // NTIS has more of them in its extension.
      else if (isExtension(next)) visit(next, (inner) => inner.name === 'relatedSituation' && add('situation', inner));
    }
  }
  add('record', child(element, 'cause', 'managedCause'));
  return references;
}
