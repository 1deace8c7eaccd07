import { child, type XmlElement } from '../../../document/element.ts';
import type { Kind } from '../../../model/record.ts';
import { constrictionOf } from './srti.ts';
import { kindOfCause } from './subject.ts';

/** As a cause these are measures, which say nothing of what happened. */
const MEASURES: (Kind | undefined)[] = ['closure', 'lane-closure', 'restriction', 'diversion', 'other'];
const BLOCKED: (string | undefined)[] = ['roadBlocked', 'carriagewayBlocked'];

/** The kinds beside its own under which a person would look for a record. `kindsById` are those of its situation. */
export function readAlsoKinds(
  record: XmlElement,
  kind: Kind,
  kindsById: ReadonlyMap<string | undefined, Kind>,
): Kind[] | undefined {
  const managed = child(record, 'cause', 'managedCause');
  const reference = child(managed, 'objectReference') ?? managed;
  const cause = kindOfCause(record) ?? kindsById.get(reference?.attributes.id?.trim());
  const kinds = new Set<Kind>();
  if (cause && !MEASURES.includes(cause)) kinds.add(cause);
  if (kind === 'lane-closure') kinds.add('closure').add('restriction');
  if (BLOCKED.includes(constrictionOf(record))) kinds.add('closure');
  kinds.delete(kind);
  return kinds.size > 0 ? [...kinds] : undefined;
}
