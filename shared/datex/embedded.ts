import { shortened } from '../base/wording.ts';
import type { XmlElement } from '../document/element.ts';
import { blanked } from '../document/preamble.ts';
import { contentAsXml } from '../document/unescape.ts';
import type { MessageHead } from '../model/message.ts';
import { envelopeOf, findRoot } from './head.ts';

/** A message that a service returns as a string. */
export interface Embedded {
  holder: XmlElement;
  envelope: MessageHead['envelope'];
  /** The finding, or without `xml` the cause. */
  message: string;
  /** The message alone, at the lines and columns that it has in the document. */
  xml?: string;
}

const DATEX_TEXT = /^\s*(?:<|&lt;)[\s\S]{0,4000}?(?:d2LogicalModel|modelBaseVersion|datex2\.eu\/schema)/;
/** `<?xml` or `<d2`, after a byte-order mark or none; and gzip. */
const BASE64_TEXT = /^\s*(?:(?:77u\/)?(?:PD94bW|PGQy)|H4sI)/;

function holdersIn(element: XmlElement): XmlElement[] {
  if (element.name === 'Header' || element.name === 'Fault') return [];
  const { text, children } = element;
  return DATEX_TEXT.test(text) || BASE64_TEXT.test(text) ? [element] : children.flatMap(holdersIn);
}

/** Of a well-formed document and its text. Undefined where it is DATEX II itself, or holds none. */
export function embeddedMessage(document: XmlElement, text: string): Embedded | undefined {
  const [holder, ...others] = findRoot(document) ? [] : holdersIn(document);
  if (!holder) return undefined;
  const tag = `<${shortened(holder.name, 80)}>`;
  const found = { holder, envelope: envelopeOf(document) };
  const refusal = (message: string): Embedded => ({ ...found, message });
  if (BASE64_TEXT.test(holder.text))
    return refusal(`${tag} holds Base64, not DATEX II. Decode it, and save the XML alone.`);
  const start = holder.start + (/^(?:[^>"']|"[^"]*"|'[^']*')*>/.exec(text.slice(holder.start))?.[0].length ?? 0);
  const content = text.slice(start, text.lastIndexOf('<', holder.end - 1));
  const form = content.includes('<![CDATA[') ? 'inside CDATA' : 'as escaped text';
  if (others.length) {
    return refusal(`This holds ${others.length + 1} DATEX II messages ${form}. Save each in a file of its own.`);
  }
  const xml = holder.text.trimStart().startsWith('<') ? contentAsXml(content) : undefined;
  if (xml === undefined) {
    return refusal(
      `${tag} holds DATEX II ${form}, but escaped twice or in several parts. Save the XML alone, unescaped.`,
    );
  }
  const message = `${tag} holds DATEX II ${form}, where no DATEX II client looks for it. It was read from there. Send it as elements.`;
  return { ...found, message, xml: blanked(text.slice(0, start)) + xml };
}
