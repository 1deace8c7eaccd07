import { child, type XmlElement } from '../document/element.ts';
import { MAX_PREAMBLE, startsWithMarkup, xmlStartIn } from '../document/preamble.ts';
import { soapFaultIn } from '../document/soap-fault.ts';

const excerpt = (text: string, length: number): string => {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.length > length ? `${line.slice(0, length).toWellFormed()}…` : line;
};

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells binary data from text
const BINARY = /[\0-\x08]/;
const HTTP_START = /^\s*(?:HTTP\/[\d.]+ \d{3}|(?:POST|PUT) \S+ HTTP\/)/;
/** A log line may begin with a bracket too, as in `[2026-03-14 08:00:01]` and `[main]`. */
const JSON_START =
  /^\s*(?:(?:\[\s*)*\{\s*(?:["}]|$)|(?:\[\s*)+(?:"|(?:-?\d[\d.e]*\s*,\s*)*(?:-?\d[\d.e]*\s*)?(?:]\s*)*$))/;

const archive = (kind: string): string => `This is ${kind}, not XML. Unpack it first.`;
const alone = (what: string): string => `This is ${what}. Save the XML alone, as plain text.`;

/** Signatures are as Windows-1252 shows them, which is how bytes that are no UTF-8 arrive here. */
const OTHER_FORMS: [start: RegExp, cause: string][] = [
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a zip's signature
  [/^PK(?:\x03\x04|\x05\x06)/, archive('a zip archive')],
  [/^[\s\S]{100,256}\0ustar[\0 ]/, archive('a tar archive')],
  [/^(?:7z¼¯|Rar!)/, archive('a 7-Zip or RAR archive')],
  [/^(?:BZh\d1AY|ý7zXZ|\(µ\/ý)/, archive('packed with bzip2, xz or zstd')],
  [/^%PDF-/, alone('a PDF document, not XML')],
  [/^\{\\rtf/, alone('rich text (RTF), not XML')],
  [/^\s*(?:77u\/)?(?:PD94bW|PGQy|PHNvYX|H4sI)/, 'This is Base64, not XML. Decode it first.'],
  [/^\s*(?:\w+=)?%3C/i, 'This is XML with percent signs for its brackets, as in a web form. Decode it first.'],
  [/^\s*&(?:amp;)*(?:lt|#60);/, 'This is escaped XML, with &lt; for each "<". Unescape it first.'],
  [
    /^\s*["']?(?:\\u003c|<[^<>"]*=\\+")/i,
    'The quotes or brackets are escaped with backslashes, as in a JSON string. Decode the string, and save the XML that it holds.',
  ],
  [
    /^\s*"?<[^<>"]*=""[\w:]/,
    'The quotes are doubled, as in a cell of a CSV file or a spreadsheet. Save the XML itself, not the cell.',
  ],
  [
    /^(?:\s*<\?xml[^>]*>|[^<]*\n)?\s*[-−]\s*<\w[^<>]*>\s*[-−]\s*<\w/,
    'This was copied from a browser\'s tree view, which puts a "-" before each element. Save the page, or copy its source.',
  ],
];

const endsInChunkSize = (preamble: string): boolean => HTTP_START.test(preamble) && /\n[\da-f]+\r?\n$/i.test(preamble);
const endsInString = (preamble: string): boolean => preamble.replace(/\\.|[^"]/g, '').length % 2 === 1;

/** The text before the XML, where it is plainly no part of the message, and the XML can be read without it. */
export function preambleOf(start: string): string | undefined {
  const index = startsWithMarkup(start) ? -1 : xmlStartIn(start);
  const preamble = start.slice(0, Math.max(0, index));
  const isOtherForm =
    BINARY.test(preamble) ||
    /^\{\\rtf|^\s*["']$|(?:^|\n)\s*[-−]\s*$/.test(preamble) ||
    endsInChunkSize(preamble) ||
    (JSON_START.test(preamble) && endsInString(preamble));
  const hasMarkup = /<\/|\?>|xmlns/.test(preamble);
  return /[^ \t\r\n]/.test(preamble) && !isOtherForm && !hasMarkup ? preamble : undefined;
}

/** Also where its names lack their quotes, but not where it is a log line before XML. */
export const startsAsJson = (start: string): boolean =>
  (JSON_START.test(start) || /^[\s[]*\{\s*(?:['‘“/]|\\"|\w+\s*:)/.test(start)) && !preambleOf(start);

export function describePreamble(preamble: string): string {
  const ending = 'Strict parsers refuse the file: save the XML alone.';
  const shown = excerpt(HTTP_START.test(preamble) ? (preamble.trim().split('\n')[0] as string) : preamble, 80);
  if (HTTP_START.test(preamble)) return `HTTP headers ("${shown}") stand before the XML, and were skipped. ${ending}`;
  const isMark = /^\s*(?:\uFEFF|ï»¿)+\s*$/.test(preamble);
  const what = isMark ? 'A repeated or garbled byte-order mark' : `Text ("${shown}")`;
  return `${what} stands before the XML, and was skipped. ${ending}`;
}

function describeHttp(text: string): string {
  const [, status = '', body = ''] = /^(.*)(?:[\s\S]*?\n\r?\n([\s\S]*))?/.exec(text) ?? [];
  const headers = `HTTP headers ("${excerpt(status, 80)}") stand before the body`;
  if (/^[\da-f]+\r?\n/i.test(body))
    return `${headers}, which is still cut into chunks. Save the body alone, as curl -o does.`;
  if (BINARY.test(body)) return `${headers}, which is packed. Save the body alone, as curl -o does.`;
  return body.trim()
    ? `${headers}. ${(!JSON_START.test(body) && describeNonXml(body)) || 'Remove them.'}`
    : `${headers}, which is missing.`;
}

/** What a message is instead, where its first characters show that it is no XML feed that can be read. */
export function describeNonXml(start: string): string | undefined {
  const text = start.trimStart();
  if (/^(<\?xml[^>]*>\s*)?(<!--[\s\S]*?-->\s*)?<(!doctype\s+html|html|head|body|h1)\b/i.test(text)) {
    const title = /<(?:title|h1)[^>]*>([^<]+)/i.exec(text)?.[1];
    return `This is an HTML page${title ? ` ("${excerpt(title, 100)}")` : ''}, not DATEX II.`;
  }
  const other = OTHER_FORMS.find(([form]) => form.test(text))?.[1];
  if (other || text === '' || text.startsWith('<')) return other;
  if (HTTP_START.test(text)) return describeHttp(text);
  if (/^"\s*\{\s*(?:\\[nrt]|\s)*\\"/.test(text)) return 'This is JSON inside a JSON string. Decode the string first.';
  if (BINARY.test(text)) return 'This is binary data, not XML.';
  const beforeJson = /^([^<{]+)\{\s*"\w+"\s*:/.exec(text)?.[1];
  if (beforeJson) return `Text ("${excerpt(beforeJson, 80)}") stands before the JSON. Save the JSON alone.`;
  if (/^["']</.test(text)) return 'The XML stands in quotes. Remove them.';
  return /<\/|\?>/.test(text)
    ? `The start of the XML is missing or damaged. Save the message from its first "<". It begins: "${excerpt(text, 120)}"`
    : `This is not XML. It begins: "${excerpt(text, 120)}"`;
}

/** Why well-formed JSON that holds no DATEX II cannot be read. */
export function foreignJson(text: string): string {
  const start = text.slice(0, MAX_PREAMBLE);
  return /"(?:<|\\u003c)(?:\?xml|[\w:]+ xmlns)/i.test(start)
    ? 'This is JSON that holds XML as a string. Decode the string, and save the XML that it holds.'
    : `This is JSON, but not DATEX II: it has no payload or messageContainer with a publication. It begins: ${excerpt(start, 120)}`;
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
