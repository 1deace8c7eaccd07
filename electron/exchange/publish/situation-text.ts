import { children, type XmlElement } from '../../../shared/document/element.ts';
import { type Declarations, inheritedBy, namespacesAt } from '../../../shared/document/tags.ts';

/** `filter`: the record goes on, but is no longer among those published. */
export type Departure = 'end' | 'cancel' | 'filter';

export interface PublishedRecord {
  id: string;
  /** The element as received. */
  xml: string;
  /** The namespaces that it takes from the elements around it. */
  inherited: Declarations;
  /** Set it to have an update tell of the record's departure. */
  departure?: Departure;
}

/** A situation's text, cut so that its records can be chosen, or come from different messages. */
export interface PublishedSituation {
  id: string;
  /** What stands before its first record, from the start tag on, and what stands after its last. */
  before: string;
  after: string;
  inherited: Declarations;
  /** The namespaces in force around its records. */
  inner: Declarations;
  records: PublishedRecord[];
}

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** A stretch of a text with the edits that lie within it. They must not overlap. */
export function edited(text: string, edits: Edit[], start = 0, end = text.length): string {
  let result = '';
  let from = start;
  for (const edit of edits.filter((one) => one.start >= start && one.end <= end).sort((a, b) => a.start - b.start)) {
    result += text.slice(from, edit.start) + edit.text;
    from = edit.end;
  }
  return result + text.slice(from, end);
}

/** `situation` is the tree of `xml`, parsed in its scope. The elements in `without` are left out. */
export function cutSituation(xml: string, situation: XmlElement, without: XmlElement[] = []): PublishedSituation {
  const edits = without.map(({ start, end }) => ({ start, end, text: '' }));
  const records = children(situation, 'situationRecord');
  return {
    id: situation.attributes.id?.trim() ?? '',
    before: edited(xml, edits, situation.start, records[0]?.start ?? situation.end),
    after: edited(xml, edits, records.at(-1)?.end ?? situation.end, situation.end),
    inherited: inheritedBy(situation),
    inner: { xmlns: '', ...namespacesAt(situation) },
    records: records.map((record) => ({
      id: record.attributes.id?.trim() ?? '',
      xml: edited(xml, edits, record.start, record.end),
      inherited: inheritedBy(record),
    })),
  };
}
