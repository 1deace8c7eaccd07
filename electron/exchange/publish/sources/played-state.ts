import { children, type XmlElement } from '../../../../shared/document/element.ts';
import { parseScope, parseXml } from '../../../../shared/document/parse.ts';
import type { ManagedReference, UpdateMode } from '../../../../shared/model/message.ts';
import type { StatedEnd } from '../../../../shared/model/situation.ts';
import { readEnd } from '../../../../shared/publications/situations/reading/ending.ts';
import { cutSituation, type Departure, type PublishedSituation } from '../situation-text.ts';
import type { PublishedState } from '../source.ts';
import { frameOf, readParts } from './message-parts.ts';

export const departureFor = ({ state, reason }: { state: string; reason?: string | null }): Departure => {
  if (state === 'cancelled') return 'cancel';
  return reason === 'filter' ? 'filter' : 'end';
};

/** The situations that hold after one more message. `departures` gathers the ends that messages have stated. */
export async function stateAfter(
  before: PublishedState | undefined,
  { body, contentType, mode }: { body: Buffer; contentType: string; mode: UpdateMode | null },
  departures: Map<string, Departure>,
): Promise<PublishedState | undefined> {
  if (!mode) return before;
  const situations = new Map(mode === 'snapshot' ? [] : before?.situations);
  const carried = new Set<string>();
  const stated = new Map<string, Departure>();
  const scopes = new Map<string, XmlElement | undefined>();
  let namespace: string | undefined;

  function keep(
    situation: PublishedSituation,
    endOf: (recordId: string) => Pick<StatedEnd, 'state'> | undefined,
  ): void {
    const records = situation.records.filter(({ id }) => {
      const end = endOf(id);
      if (end) stated.set(JSON.stringify([situation.id, id]), departureFor(end));
      return !end;
    });
    if (records.length) situations.set(situation.id, { ...situation, records });
    else situations.delete(situation.id);
  }

  const read = await readParts(body, contentType, ({ name, bytes, scope }) => {
    if (name !== 'situation') return;
    if (!scopes.has(scope)) scopes.set(scope, parseScope(scope));
    const xml = bytes.toString();
    const element = parseXml(xml, scopes.get(scope)) as XmlElement;
    const situation = cutSituation(xml, element);
    const ends = new Map(
      children(element, 'situationRecord').map((one) => [one.attributes.id?.trim(), readEnd(one) ?? readEnd(element)]),
    );
    // A situation may stand twice in one message, each time with some of its records.
    const earlier = mode === 'record' || carried.has(situation.id) ? situations.get(situation.id)?.records : [];
    const records = new Map([...(earlier ?? []), ...situation.records].map((record) => [record.id, record]));
    namespace = element.namespace;
    carried.add(situation.id);
    keep({ ...situation, records: [...records.values()] }, (id) => ends.get(id));
  });
  if (!read.isWhole) return before;
  if (read.head.encoding) return undefined;

  const references = new Map(read.head.exchange.references?.map((one): [string, ManagedReference] => [one.id, one]));
  for (const situation of references.size ? [...situations.values()] : []) {
    keep(situation, (id) => {
      const reference = references.get(id) ?? references.get(situation.id);
      return reference && { state: reference.ending };
    });
  }
  for (const [key, departure] of stated) departures.set(key, departure);
  const frame = read.publication || !before ? frameOf(read, namespace) : before.frame;
  return { frame, situations, departureOf: (...ids) => departures.get(JSON.stringify(ids)) ?? 'end' };
}
