import { capitalised } from '../base/wording.ts';
import {
  child,
  descendant,
  isClarkName,
  namespaceOf,
  qualifiedTypeOf,
  textOf,
  typeOf,
  type XmlElement,
} from '../document/element.ts';
import { isFromJson } from '../document/json/tree.ts';
import type { DatexVersion, MessageHead, ReadingSettings } from '../model/message.ts';
import { isPublication, rootClassOf } from '../model/outer-elements.ts';
import { readExchange } from './exchange.ts';
import { readTime } from './time.ts';

export const NO_HEAD: MessageHead = {
  version: null,
  envelope: null,
  publication: null,
  publicationTime: null,
  country: null,
  creator: null,
  namespace: null,
  schemaLocation: null,
  exchange: { root: '' },
};

export interface ReadHead {
  head: MessageHead;
  /** The outermost DATEX II element; missing where the document has none. */
  root?: XmlElement;
  publication?: XmlElement;
  /** The namespaces that a schema must cover: the publication's, then the container's. */
  namespaces: string[];
}

const ROOT_CHILDREN = ['payloadPublication', 'exchangeInformation', 'exchangeContext', 'informationManagement'];

function isRoot(element: XmlElement): boolean {
  const { name, attributes, children } = element;
  if (rootClassOf(name) || /^(messageContainer|pullSnapshotDataInput)$/i.test(name) || 'modelBaseVersion' in attributes)
    return true;
  if (isPublication(element))
    return Boolean(child(element, 'publicationTime') ?? typeOf(element)?.endsWith('Publication'));
  return (
    children.some((next) => ROOT_CHILDREN.includes(next.name)) ||
    Boolean(child(element, 'exchange', 'supplierIdentification'))
  );
}

/** Looks through SOAP and whatever else a supplier has wrapped around its message. */
export function findRoot(element: XmlElement): XmlElement | undefined {
  if (isRoot(element)) return element;
  for (const next of element.children) {
    const root = next.name === 'Header' || next.name === 'Fault' ? undefined : findRoot(next);
    if (root) return root;
  }
  return undefined;
}

/** A publication class that is known by its content, whatever its type says. */
export interface PublicationRecogniser {
  publication: string;
  recognises?(publication: XmlElement, statedType: string | undefined): boolean;
  /** Version 2 has some classes only in the extension of a `GenericPublication`. */
  extensions?: string[];
}

function statedTypeOf(publication: XmlElement): string | undefined {
  const { name } = publication;
  return typeOf(publication) || (/^(?!payload).+Publication$/i.test(name) ? capitalised(name) : undefined);
}

function versionOf(namespace: string, root: XmlElement): DatexVersion {
  const number = /\/schema\/([123])/.exec(namespace)?.[1] ?? /^[123]/.exec(root.attributes.modelBaseVersion ?? '')?.[0];
  return (number as DatexVersion | undefined) ?? (/^d2LogicalModel$/i.test(root.name) ? '2' : '3');
}

/** A root may be in no namespace, or in a WSDL's; then its children show which schema is meant. */
function namespacesOf(root: XmlElement, publication: XmlElement | undefined): string[] {
  const isSchema = (namespace: string): boolean => namespace !== '' && !namespace.includes('/wsdl/');
  const own = [root, ...root.children].map((element) => namespaceOf(element)).filter(isSchema);
  const outer = own.find((namespace) => namespace.includes('/schema/')) ?? own[0] ?? '';
  const type = qualifiedTypeOf(publication);
  // Clark notation is invalid under every profile, so its namespace is not used to choose a schema.
  const inner = publication && type && !isClarkName(type) ? namespaceOf(publication, type) : '';
  return [...new Set([inner, outer])].filter(isSchema);
}

function schemaLocationOf(elements: (XmlElement | undefined)[]): string | null {
  const attributes = elements.flatMap((element) => Object.entries(element?.attributes ?? {}));
  const pairs = attributes.find(([name]) => name.endsWith(':schemaLocation'))?.[1];
  return pairs?.trim().split(/\s+/)[1] ?? null;
}

export function envelopeOf(document: XmlElement): MessageHead['envelope'] {
  if (document.name !== 'Envelope') return null;
  return namespaceOf(document).includes('2003/05') ? 'SOAP 1.2' : 'SOAP 1.1';
}

/** Reads what a message says outside its situations. It works on the beginning of a message too. */
export function readHead(document: XmlElement, settings: ReadingSettings, known: PublicationRecogniser[]): ReadHead {
  const envelope = envelopeOf(document);
  const root = findRoot(document);
  if (!root) return { head: { ...NO_HEAD, envelope }, namespaces: [] };
  const publications = isPublication(root) ? [root] : root.children.filter(isPublication);
  const recognised = (one: XmlElement): string | undefined =>
    known.find(({ recognises }) => recognises?.(one, statedTypeOf(one)))?.publication;
  const publication = publications.find(recognised) ?? publications[0];
  const inner = known.find(({ extensions }) =>
    extensions?.some((name) => child(publication, 'genericPublicationExtension', name)),
  );
  const creator = child(publication, 'publicationCreator') ?? descendant(root, 'supplierIdentification');
  const country = textOf(creator, 'country')?.toLowerCase();
  const time = textOf(publication, 'publicationTime');
  const namespaces = namespacesOf(root, publication);
  const namespace = namespaces.at(-1) ?? null;
  const head: MessageHead = {
    version: versionOf(namespace ?? '', root),
    ...(isFromJson(root) && { encoding: 'json' }),
    envelope,
    publication: publication ? (recognised(publication) ?? statedTypeOf(publication) ?? 'PayloadPublication') : null,
    ...(inner && { extension: inner.publication }),
    publicationTime: time ? (readTime(time, { ...settings, country }) ?? null) : null,
    country: country ?? null,
    creator: textOf(creator, 'nationalIdentifier') ?? null,
    namespace,
    schemaLocation: schemaLocationOf([root, publication]),
    exchange: readExchange(root, publication),
  };
  return { head, root, publication, namespaces };
}
