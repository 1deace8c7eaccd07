import { child, type XmlElement } from '../document/element.ts';
import { soapFaultIn } from '../document/soap-fault.ts';

const excerpt = (text: string, length: number): string => {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.length > length ? `${line.slice(0, length).toWellFormed()}…` : line;
};

/** What a message is instead, where its first characters show that it is no XML feed at all. */
export function describeNonXml(start: string): string | undefined {
  const text = start.trimStart();
  if (/^(<\?xml[^>]*>\s*)?(<!--[\s\S]*?-->\s*)?<(!doctype\s+html|html|head|body|h1)\b/i.test(text)) {
    const title = /<(?:title|h1)[^>]*>([^<]+)/i.exec(text)?.[1];
    return `This is an HTML page${title ? ` ("${excerpt(title, 100)}")` : ''}, not DATEX II.`;
  }
  if (text === '' || text.startsWith('<')) return undefined;
  if (text.startsWith('PK\x03\x04')) return 'This is a zip archive, not XML. Unpack it first.';
  if (/^[{[]/.test(text)) return `This is JSON, not DATEX II XML. It begins: ${excerpt(text, 120)}`;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells binary data from text
  if (/[\0-\x08]/.test(text)) return 'This is binary data, not XML.';
  return `This is not XML. It begins: "${excerpt(text, 120)}"`;
}

/** Why a well-formed document that holds no DATEX II cannot be read. */
export function foreignDocument(document: XmlElement | undefined): string {
  if (!document) return 'The message is empty.';
  const body = document.name === 'Envelope' ? child(document, 'Body') : undefined;
  const fault = soapFaultIn(document);
  if (fault) {
    const { code, reason } = fault;
    return `This is a SOAP fault${code ? ` (${excerpt(code, 80)})` : ''}: ${excerpt(reason, 500)}`;
  }
  if (body && !body.children.length) return 'This SOAP message has an empty body.';
  const name = excerpt((body?.children[0] ?? document).name, 80);
  return `This is XML, but not DATEX II: it holds <${name}> where d2LogicalModel, messageContainer or payload should be.`;
}
