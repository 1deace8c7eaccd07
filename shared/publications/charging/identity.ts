import type { XmlElement } from '../../document/element.ts';
import { type Identity, identityIn } from '../items/fields.ts';

/** An EVSE id or a UUID stands alone. Anything shorter may start again in each station. */
const SHORTEST_GLOBAL_ID = 12;
const ORDINAL = /^\d{1,2}$/;

const idOf = (element: XmlElement): string => identityIn(element, 'reference').id;

/** Equal for a refill point and its status. */
export function pointIdentity(site: XmlElement, station: XmlElement, point: XmlElement): Identity {
  const own = identityIn(point, 'reference');
  if (own.id.length >= SHORTEST_GLOBAL_ID || point === site) return own;
  const id = ORDINAL.test(own.id) ? `${idOf(site)}/${own.id}` : own.id;
  return { ...own, id, key: `${idOf(site)}/${idOf(station)}/${own.id}` };
}
