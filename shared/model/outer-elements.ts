import { typeOf, type XmlElement } from '../document/element.ts';

/** The operations of version 3's web services. Their elements are named `…Input` and `…Output`. */
export const PUSH_OPERATIONS = ['openSession', 'putSnapshotData', 'putData', 'keepAlive', 'closeSession'];

const CARRYING_ELEMENTS = ['pullSnapshotDataOutput', 'putSnapshotDataInput', 'putDataInput', 'messageContainer'];
const PUBLICATION_ELEMENTS = ['payload', 'payloadPublication', 'D2Payload'];

/** The class of an element that can be a message's root, also where only a WSDL declares it. */
export function rootClassOf(name: string): string | undefined {
  if (/^d2LogicalModel$/i.test(name)) return 'D2LogicalModel';
  if (CARRYING_ELEMENTS.includes(name)) return 'MessageContainer';
  return PUSH_OPERATIONS.includes(/^(.*)(In|Out)put$/.exec(name)?.[1] ?? '') ? 'ExchangeInformation' : undefined;
}

/**
 * Also under another name: a serialiser that is given the bare class names the root after that, as Croatia's
 * `SituationPublication` shows. National Highways' `D2Payload` is version 3's JSON form, written as XML.
 */
export const isPublication = (element: XmlElement): boolean =>
  PUBLICATION_ELEMENTS.includes(element.name) ||
  ('lang' in element.attributes &&
    [typeOf(element), element.name].some((name) => /(publication|payload)$/i.test(name ?? '')));
