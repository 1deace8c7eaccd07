import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Time } from '../../../shared/base/time.ts';
import { type Declarations, withDeclarations } from '../../../shared/document/tags.ts';
import { element, type Markup, markup } from '../../../shared/document/write.ts';
import type { DatexVersion, UpdateMode } from '../../../shared/model/message.ts';
import { departedRecord } from './departed-record.ts';
import type { PublishedSituation } from './situation-text.ts';

/** What a composed message takes from those that its situations came in. */
export interface Frame {
  version: DatexVersion;
  /** Of the `situation` element. A Level C profile has its own. */
  namespace: string;
  language: string;
  country: string;
  creator: string;
}

/** What a message says of its own delivery. */
export interface ExchangeFacts {
  time: Time;
  /** Missing in a message without a payload. */
  mode?: UpdateMode;
  /** Missing for a pull. `since` is when the subscription began. */
  push?: { address: string; since: Time; periodic?: boolean };
  keepAlive?: boolean;
  deliveryBreak?: boolean;
  /** Version 3 only, as are the rest. Default: `online`. */
  status?: 'online' | 'openingSession' | 'closingSession';
  sessionId?: string;
  sequenceNumber?: number;
  morePartsFollow?: boolean;
  /** Default: `time`. */
  sentAt?: Time;
  /** The root, where it is an operation's element. Default: `messageContainer`. */
  operation?: { name: string; namespace: string };
}

const V3 = 'http://datex2.eu/schema/3';
const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const METHODS = { snapshot: 'snapshot', situation: 'allElementUpdate', record: 'singleElementUpdate' };
const SITUATIONS_PER_TURN = 200;

const iso = (time: Time): string => new Date(time).toISOString();

const identifier = (prefix: string, { country, creator }: Frame): Markup[] => [
  element(`${prefix}:country`, country),
  element(`${prefix}:nationalIdentifier`, creator),
];

function exchangeOfVersion2(frame: Frame, { mode, push, keepAlive, deliveryBreak }: ExchangeFacts): Markup {
  const subscription =
    push &&
    mode &&
    element(
      'd2:subscription',
      element('d2:operatingMode', push.periodic ? 'operatingMode2' : 'operatingMode1'),
      element('d2:subscriptionStartTime', iso(push.since)),
      element('d2:subscriptionState', 'active'),
      element('d2:updateMethod', METHODS[mode]),
      element('d2:target', element('d2:address', push.address.slice(0, 1024)), element('d2:protocol', 'http')),
    );
  const supplier = element('d2:supplierIdentification', identifier('d2', frame));
  const flags = [deliveryBreak && element('d2:deliveryBreak', 'true'), keepAlive && element('d2:keepAlive', 'true')];
  return element('d2:exchange', flags, supplier, subscription);
}

function exchangeOfVersion3(frame: Frame, facts: ExchangeFacts): Markup[] {
  const { time, mode, push, status = 'online', sessionId, sequenceNumber, morePartsFollow, sentAt = time } = facts;
  return [
    element(
      'ex:exchangeContext',
      element('ex:codedExchangeProtocol', push ? 'statefulPush' : 'snapshotPull'),
      element('ex:exchangeSpecificationVersion', '2020'),
      push && element('ex:operatingMode', push.periodic ? 'periodic' : 'onOccurrence'),
      mode && element('ex:updateMethod', METHODS[mode]),
      element('ex:supplierOrCisRequester', element('ex:internationalIdentifier', identifier('com', frame))),
    ),
    element(
      'ex:dynamicInformation',
      element('ex:exchangeStatus', status),
      morePartsFollow && element('ex:completedPaylod', 'false'),
      sequenceNumber !== undefined && element('ex:messageSequencingNumber', sequenceNumber),
      element('ex:messageGenerationTimestamp', iso(sentAt)),
      sessionId !== undefined && element('ex:sessionInformation', element('ex:sessionID', sessionId)),
    ),
  ];
}

/** Version 3 tells of departures beside the payload, and knows no filter exit. */
function informationManagement(situations: PublishedSituation[]): Markup | undefined {
  const references = situations
    .flatMap(({ records }) => records.filter(({ departure }) => departure))
    .map(({ id, departure }) => {
      const status = element('inf:managementStatus', departure === 'cancel' ? 'cancelled' : 'closed');
      return element('inf:elementReference', status, markup`<inf:reference id="${id}"/>`);
    });
  if (references.length === 0) return undefined;
  return element('con:informationManagement', element('inf:informationManagedResourceList', references));
}

const EXCHANGE_NAMESPACES: Declarations = {
  'xmlns:con': `${V3}/messageContainer`,
  'xmlns:ex': `${V3}/exchangeInformation`,
  'xmlns:inf': `${V3}/informationManagement`,
  'xmlns:com': `${V3}/common`,
};

/** The start and end tag of a message's root. */
function rootTags({ version, namespace }: Frame, { operation }: ExchangeFacts): [string, string] {
  const [name, declarations] =
    version === '3'
      ? [
          operation ? `op:${operation.name}` : 'con:messageContainer',
          { 'xmlns:op': operation?.namespace ?? '', ...EXCHANGE_NAMESPACES },
        ]
      : ['d2:d2LogicalModel', { 'xmlns:d2': namespace }];
  const start = `<${name} modelBaseVersion="${version === '1' ? '1.0' : version}">`;
  return [withDeclarations(start, declarations), `</${name}>`];
}

/** A keep-alive, or in version 3 any message of a session that is only exchange information. */
export function composeSignal(frame: Frame, facts: ExchangeFacts): string {
  const exchange = frame.version === '3' ? exchangeOfVersion3(frame, facts) : exchangeOfVersion2(frame, facts);
  const [start, end] = rootTags(frame, facts);
  return start + markup`${exchange}`.text + end;
}

const exchangeInformation = (frame: Frame, facts: ExchangeFacts): Markup =>
  markup`<con:exchangeInformation modelBaseVersion="3">${exchangeOfVersion3(frame, facts)}</con:exchangeInformation>`;

/** For a container that somebody else wrote, so it declares its own namespaces. */
export const composeExchangeInformation = (frame: Frame, facts: ExchangeFacts): string =>
  withDeclarations(exchangeInformation(frame, facts).text, EXCHANGE_NAMESPACES);

/** A version 3 `payload` element, which declares its namespaces itself, in a container. */
export function inContainer(frame: Frame, facts: ExchangeFacts, rest?: Markup): [string, string] {
  const [start, end] = rootTags(frame, facts);
  return [start, markup`${exchangeInformation(frame, facts)}${rest}`.text + end];
}

async function publication(
  frame: Frame,
  time: Time,
  situations: PublishedSituation[],
  name: string,
): Promise<Buffer[]> {
  const { version, namespace, language } = frame;
  const sibling = (module: string): string => namespace.replace(/[^/]*$/, module);
  const own: Declarations =
    version === '3' ? { 'xmlns:com': sibling('common'), 'xmlns:sit': namespace } : { 'xmlns:d2': namespace };
  if (version === '3') {
    if (name.startsWith('con:')) own['xmlns:con'] = `${V3}/messageContainer`;
    else own['xmlns:d2'] = sibling('d2Payload');
  }
  // Most situations have the same namespaces, so those of the first are declared once for all.
  const around = { ...situations[0]?.inherited, ...own, 'xmlns:xsi': XSI };
  const [common, type] = version === '3' ? ['com', 'sit'] : ['d2', 'd2'];
  const start = markup`<${name} xsi:type="${type}:SituationPublication" lang="${language}"${version === '3' && markup` modelBaseVersion="3"`}>`;
  const head = markup`${start}${element(`${common}:publicationTime`, iso(time))}${element(`${common}:publicationCreator`, identifier(common, frame))}\n`;
  const parts = [Buffer.from(withDeclarations(head.text, around))];
  for (const [index, { before, after, inherited, inner, records }] of situations.entries()) {
    const texts = records
      .filter(({ departure }) => version !== '3' || !departure)
      .map(({ xml, inherited, departure }) =>
        withDeclarations(departure ? departedRecord(xml, departure, time) : xml, inherited, inner),
      );
    if (texts.length)
      parts.push(Buffer.from(`${withDeclarations(before, inherited, around)}${texts.join('')}${after}\n`));
    if (index % SITUATIONS_PER_TURN === SITUATIONS_PER_TURN - 1) await nextTurn();
  }
  return [...parts, Buffer.from(`</${name}>`)];
}

/**
 * A snapshot or an update of these situations in UTF-8, without an XML declaration, so that it fits into an envelope.
 * Version 3 gets a container where it is pushed or has an operation, and is a bare payload otherwise.
 */
export async function composeMessage(
  frame: Frame,
  situations: PublishedSituation[],
  facts: ExchangeFacts,
): Promise<Buffer> {
  const between = async ([start, end]: [string, string], name: string): Promise<Buffer> =>
    Buffer.concat([Buffer.from(start), ...(await publication(frame, facts.time, situations, name)), Buffer.from(end)]);
  if (frame.version !== '3') {
    const [start, end] = rootTags(frame, facts);
    return between([start + exchangeOfVersion2(frame, facts).text, end], 'd2:payloadPublication');
  }
  if (!facts.push && !facts.operation) return between(['', ''], 'd2:payload');
  return between(inContainer(frame, facts, informationManagement(situations)), 'con:payload');
}
