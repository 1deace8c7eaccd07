import { descendant, type XmlElement } from '../../shared/document/element.ts';
import { isJson, parseScope, parseXml } from '../../shared/document/parse.ts';
import { scanXml } from '../../shared/document/scan.ts';
import type { Message } from '../../shared/model/message.ts';
import { readOpening } from '../platform/bytes/opening.ts';
import type { MessageReader, Store } from './store.ts';

const MESSAGES_PER_QUERY = 200;

/** A supplier's messages, newest first. */
export function* latestMessages(messages: MessageReader, supplierId: string): Generator<Message> {
  for (let before: string | undefined; ; ) {
    const batch = messages.list({ supplierId, before, limit: MESSAGES_PER_QUERY });
    yield* batch;
    before = batch.at(-1)?.id;
    if (!before) return;
  }
}

/**
 * Gives the element that stood around a record's situation, for its namespaces. For one that was stored without it,
 * that comes from the record's message, or from the supplier's latest if it declares all that the situation uses.
 */
export function scopeFinder({ records, messages }: Store): (revision: number) => Promise<XmlElement | undefined> {
  const known = new Map<string, XmlElement | undefined>();

  async function once(key: string, find: () => Promise<XmlElement | undefined>): Promise<XmlElement | undefined> {
    if (!known.has(key)) known.set(key, await find().catch(() => undefined));
    return known.get(key);
  }

  async function scopeIn(message: Message | undefined): Promise<XmlElement | undefined> {
    if (!message?.situations) return undefined;
    const opening = await readOpening(messages.bytes(message.id), message.arrival.headers?.['content-type']);
    return descendant(parseXml(opening), 'situation')?.parent;
  }

  return async (revision) => {
    const { xml, scope, supplierId = '' } = records.situation(revision) ?? {};
    if (xml === undefined || isJson(xml)) return undefined;
    if (scope) return once(scope, async () => parseScope(scope));
    const id = records.revision(revision)?.messageId ?? '';
    for (const find of [
      () => once(id, () => scopeIn(messages.get(id))),
      () => once(supplierId, () => scopeIn(latestMessages(messages, supplierId).find(({ situations }) => situations))),
    ]) {
      const found = await find();
      const { root, fault } = scanXml(xml, { scope: found, strict: true });
      if (found && !fault && (root?.namespace || !found.namespace)) return found;
    }
    return undefined;
  };
}
