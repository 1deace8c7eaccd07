import { child, namespaceOf, textOf } from '../../shared/document/element.ts';
import { parseXml } from '../../shared/document/parse.ts';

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
  fault?: { code: string; reason: string };
}

/** Undefined for anything but a SOAP envelope. The first part of one is enough. */
export function readEnvelope(xml: string): EnvelopeFacts | undefined {
  const root = parseXml(xml);
  if (root?.name !== 'Envelope') return undefined;
  const content = child(root, 'Body')?.children[0];
  const reason = textOf(content, 'faultstring') ?? textOf(content, 'Reason', 'Text') ?? 'no reason given';
  const code = textOf(content, 'faultcode') ?? textOf(content, 'Code', 'Value') ?? '';
  return {
    version: namespaceOf(root) === SOAP['1.2'].namespace ? '1.2' : '1.1',
    namespace: content && namespaceOf(content),
    fault: content?.name === 'Fault' ? { code, reason } : undefined,
  };
}
