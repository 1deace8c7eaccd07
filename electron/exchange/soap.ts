import { child, namespaceOf } from '../../shared/document/element.ts';
import { parseXml } from '../../shared/document/parse.ts';
import { type SoapFault, soapFaultIn } from '../../shared/document/soap-fault.ts';
import { parseSmallDocument } from './small-document.ts';

export type SoapVersion = '1.1' | '1.2';

export const XML_TYPE = 'text/xml; charset=utf-8';
export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

export const SOAP = {
  '1.1': { namespace: 'http://schemas.xmlsoap.org/soap/envelope/', contentType: XML_TYPE },
  '1.2': { namespace: 'http://www.w3.org/2003/05/soap-envelope', contentType: 'application/soap+xml; charset=utf-8' },
} as const;

export function envelope(version: SoapVersion, body: string, header = ''): string {
  const content = `${header && `<soap:Header>${header}</soap:Header>`}<soap:Body>${body}</soap:Body>`;
  return `${XML_DECLARATION}<soap:Envelope xmlns:soap="${SOAP[version].namespace}">${content}</soap:Envelope>`;
}

export interface EnvelopeFacts {
  version: SoapVersion;
  /** Of the body's first element. */
  namespace?: string;
}

/** Reads the first bytes of a feed. Undefined for anything but a SOAP envelope. */
export function readEnvelope(xml: string): EnvelopeFacts | undefined {
  const root = parseXml(xml);
  if (root?.name !== 'Envelope') return undefined;
  const content = child(root, 'Body')?.children[0];
  return {
    version: namespaceOf(root) === SOAP['1.2'].namespace ? '1.2' : '1.1',
    namespace: content && namespaceOf(content),
  };
}

/** The fault in an error page, which may be cut off. */
export async function readFault(page: string): Promise<SoapFault | undefined> {
  if (!page.includes('Fault')) return undefined;
  // The detail is often a long stack trace, so that is where a page is cut off or malformed.
  const [beforeDetail = ''] = page.split(/<(?:[\w.-]+:)?detail[\s>]/i, 1);
  return soapFaultIn((await parseSmallDocument(page)) ?? (await parseSmallDocument(beforeDetail)));
}
