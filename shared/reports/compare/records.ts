import type { XmlElement } from '../../document/element.ts';
import { recordKey } from '../../lifecycle/change.ts';
import type { CarriedRecord } from '../../model/message.ts';

export type RecordDifference =
  | { kind: 'added'; before?: undefined; after: CarriedRecord }
  | { kind: 'changed' | 'same'; before: CarriedRecord; after: CarriedRecord }
  | { kind: 'removed'; before: CarriedRecord; after?: undefined };

/** When a record was written, as opposed to when its event holds. */
const STAMP = /^situationRecord(?:Version|FirstSupplierVersion(?:Time)?|(?:Creation|Observation|Version)Time)$/;

/** A record without its version and the times of its writing. */
export function withoutStamps(record: XmlElement): XmlElement {
  const { version: _, ...attributes } = record.attributes;
  return { ...record, attributes, children: record.children.filter(({ name }) => !STAMP.test(name)) };
}

/** Gives each record a key. Repeated ids are numbered, so that none is lost. */
function identifier(): (record: CarriedRecord) => string {
  const seen = new Map<string, number>();
  return (record) => {
    const key = recordKey(record);
    const count = seen.get(key) ?? 0;
    seen.set(key, count + 1);
    return count === 0 ? key : `${key}\0${count}`;
  };
}

/** Pairs the records of two messages, in the later one's order and then those that it lacks. */
export function* compareRecords(earlier: CarriedRecord[], later: CarriedRecord[]): Generator<RecordDifference> {
  const [earlierKey, laterKey] = [identifier(), identifier()];
  const unpaired = new Map(earlier.map((record) => [earlierKey(record), record]));
  for (const after of later) {
    const key = laterKey(after);
    const before = unpaired.get(key);
    unpaired.delete(key);
    if (before) yield { kind: before.digest === after.digest ? 'same' : 'changed', before, after };
    else yield { kind: 'added', after };
  }
  for (const before of unpaired.values()) yield { kind: 'removed', before };
}
