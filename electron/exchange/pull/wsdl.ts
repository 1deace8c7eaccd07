import { child, children, localName, namespaceOf, type XmlElement } from '../../../shared/document/element.ts';
import { markup } from '../../../shared/document/write.ts';
import type { DatexVersion } from '../../../shared/model/message.ts';
import { Failure } from '../failure.ts';
import type { Client } from '../http/client.ts';
import { parseSmallDocument } from '../small-document.ts';
import type { SoapVersion } from '../soap.ts';
import { fetchSmallFile } from './answers.ts';

// The soap package is not used for this. It also loads every schema that a WSDL imports, and fails on the official
// WSDLs, whose schemaLocation is left for each user to fill in.

/** How to call the pull operation that a WSDL describes. */
export interface Service {
  endpoint: string;
  operation: string;
  action: string;
  soapVersion: SoapVersion;
  version: DatexVersion;
  /** Missing where the operation takes no input. */
  body?: string;
}

const MAX_DOCUMENTS = 5;
const PULL_OPERATION = [/^(?:getDatex2Data|pullSnapshotData)$/i, /pull|snapshot|datex/i, /^get/i];
const PUSH_OPERATION = /^(?:put|keepAlive|openSession|closeSession)/i;

const WSDL_FILE = /[./]wsdl$/i;
const WSDL_PARAMETER = /^(?:single)?wsdl(?:$|=)/i;

export function isWsdlAddress(address: string): boolean {
  const { pathname, searchParams } = new URL(address);
  return WSDL_FILE.test(pathname) || searchParams.keys().some((name) => WSDL_PARAMETER.test(name));
}

function find(definitions: XmlElement[], kind: string, reference = ''): XmlElement | undefined {
  const candidates = definitions.flatMap((document) => children(document, kind));
  return candidates.find(({ attributes }) => attributes.name === localName(reference));
}

/** The operation's input element, left empty. */
function requestBody(definitions: XmlElement[], binding: XmlElement, operation: string): string | undefined {
  const portType = find(definitions, 'portType', binding.attributes.type);
  const input = child(find(portType ? [portType] : [], 'operation', operation), 'input');
  const part = child(find(definitions, 'message', input?.attributes.message), 'part');
  const element = part?.attributes.element;
  return part && element ? markup`<${localName(element)} xmlns="${namespaceOf(part, element)}"/>`.text : undefined;
}

function servicesIn(definitions: XmlElement[], version: DatexVersion): Service[] {
  const ports = definitions
    .flatMap((document) => children(document, 'service'))
    .flatMap((service) => children(service, 'port'));
  return ports.flatMap((port) => {
    const address = child(port, 'address');
    const binding = find(definitions, 'binding', port.attributes.binding);
    if (!address || !binding || !namespaceOf(address).includes('/soap')) return [];
    return children(binding, 'operation').map((operation) => ({
      endpoint: address.attributes.location ?? '',
      operation: operation.attributes.name ?? '',
      action: child(operation, 'operation')?.attributes.soapAction ?? '',
      soapVersion: namespaceOf(address).includes('/soap12') ? '1.2' : '1.1',
      version,
      body: requestBody(definitions, binding, operation.attributes.name ?? ''),
    }));
  });
}

const isLocal = ({ hostname }: URL): boolean => /^(?:localhost$|127\.|0\.0\.0\.0$|\[::1?\]$)/.test(hostname);

/** WSDLs often name the template's `localhost`, or the plain port behind the supplier's TLS gateway. */
export function endpointOf(location: string, wsdl: URL): URL {
  const stated = location ? URL.parse(location, wsdl.href) : null;
  if (stated && /^https?:$/.test(stated.protocol)) {
    const isDowngrade = stated.hostname === wsdl.hostname && stated.protocol === 'http:' && wsdl.protocol === 'https:';
    const isFile = WSDL_FILE.test(wsdl.pathname);
    const isReachable = !isLocal(stated) || stated.origin === wsdl.origin || (isFile && isLocal(wsdl));
    if (isReachable && !isDowngrade) return stated;
    if (isFile || isDowngrade)
      return Object.assign(new URL(wsdl), { pathname: stated.pathname, search: stated.search });
  }
  const pairs = wsdl.search.slice(1).split('&');
  return Object.assign(new URL(wsdl), { search: pairs.filter((pair) => !WSDL_PARAMETER.test(pair)).join('&') });
}

async function readDefinitions(text: string, source: string): Promise<XmlElement> {
  const root = await parseSmallDocument(text);
  if (root?.name === 'definitions') return root;
  throw new Failure({
    message: `${source} is not a WSDL 1.1 document.`,
    remedy: "Check the address, or give the service's own.",
  });
}

export async function discoverService(client: Client): Promise<Service> {
  const definitions: XmlElement[] = [];
  const addresses = [client.home];
  let texts = '';
  for (const url of addresses) {
    const { root, text } = await fetchSmallFile(client, url, async (text, { arrival }) => ({
      root: await readDefinitions(text, arrival.source),
      text,
      result: 'Read the WSDL',
    }));
    definitions.push(root);
    texts += text;
    const imports = children(root, 'import').flatMap(
      ({ attributes }) => URL.parse(attributes.location ?? '', url.href) ?? [],
    );
    addresses.push(...imports.filter(({ origin }) => origin === url.origin).slice(0, MAX_DOCUMENTS - addresses.length));
  }
  const version = /datex2\.eu\/schema\/([13])/.exec(texts)?.[1] as DatexVersion | undefined;
  const services = servicesIn(definitions, version ?? '2').filter(({ operation }) => !PUSH_OPERATION.test(operation));
  const [service] = [
    ...PULL_OPERATION.flatMap((name) => services.filter(({ operation }) => name.test(operation))),
    ...services,
  ];
  if (service) return { ...service, endpoint: endpointOf(service.endpoint, client.home).href };
  throw new Failure({
    message: 'The WSDL describes no SOAP operation that can be pulled.',
    remedy: 'If the supplier pushes, add it as a push supplier and hand it the address that you get.',
  });
}
