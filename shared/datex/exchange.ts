import { child, children, descendant, localName, textOf, type XmlElement } from '../document/element.ts';
import type { ExchangeInfo, ManagedReference } from '../model/message.ts';
import { readTime } from './time.ts';

const ENDINGS = new Map<string | undefined, ManagedReference['ending']>([
  ['closed', 'ended'],
  ['cancelled', 'cancelled'],
]);

function readReference(element: XmlElement): ManagedReference[] {
  const ending = ENDINGS.get(textOf(element, 'managementStatus'));
  const reference = child(element, 'versionedReference') ?? child(element, 'reference');
  const { id, version, targetClass } = reference?.attributes ?? {};
  return ending && id ? [{ id: id.trim(), version, objectClass: targetClass && localName(targetClass), ending }] : [];
}

/** Whether a message may be the last part of several, which nothing in it has to say. */
export const mayBePart = (root: XmlElement): boolean =>
  ['completedPaylod', 'completedPayload', 'messageSequencingNumber', 'sessionID'].some((name) =>
    descendant(child(root, 'exchangeInformation'), name),
  );

export function readExchange(root: XmlElement, publication: XmlElement | undefined): ExchangeInfo {
  // A version 3 session message is itself the exchange information.
  const exchange = child(root, 'exchange') ?? child(root, 'exchangeInformation');
  const holder = exchange ?? (child(root, 'exchangeContext') && root);
  const value = (name: string): string | undefined => textOf(descendant(holder, name));
  const flag = (name: string, ...values: string[]): true | undefined =>
    values.includes(value(name)?.toLowerCase() ?? '') || undefined;
  const sequenceNumber = Number(value('messageSequencingNumber'));
  const references = children(child(root, 'informationManagement'), 'informationManagedResourceList')
    .flatMap((list) => children(list, 'elementReference'))
    .flatMap(readReference);
  return {
    root: root.name,
    updateMethod: value('updateMethod'),
    protocol: value('codedExchangeProtocol'),
    messageType: value('messageType'),
    feedType: textOf(publication, 'feedType'),
    keepAlive:
      flag('keepAlive', 'true', '1') ?? flag('messageType', 'keepalive') ?? (/^keepAlive/.test(root.name) || undefined),
    deliveryBreak: flag('deliveryBreak', 'true', '1'),
    generatedAt: readTime(value('messageGenerationTimestamp') ?? '', {}),
    sessionId: value('sessionID'),
    sequenceNumber: Number.isFinite(sequenceNumber) ? sequenceNumber : undefined,
    // The schema has the first spelling, the specification's prose the second.
    morePartsFollow: flag('completedPaylod', 'false', '0') ?? flag('completedPayload', 'false', '0'),
    references: references.length ? references : undefined,
  };
}
