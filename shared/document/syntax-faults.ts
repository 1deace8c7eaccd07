import { characterName, quoted } from '../base/wording.ts';
import { lookUpPrefix, XML_NAMESPACE, type XmlElement } from './element.ts';
import { PLAIN_NAME, QUALIFIED_NAME } from './names.ts';

/** The first place where a text is not well-formed XML with namespaces. */
export interface SyntaxFault {
  /** `cut`: the text ends too soon, and is sound until then. `limit`: it has too many elements and attributes. */
  kind: 'syntax' | 'cut' | 'limit' | 'depth';
  message: string;
  index: number;
  /** The innermost element that is open there. */
  open: XmlElement | undefined;
  /** The fault is that `open` was never closed, so its start is worth naming. */
  isUnclosed?: true;
}

/** What is wrong and how to mend it, and where, if that is not where the scanner stopped. */
export type Diagnosis = string | { reason: string; index?: number; isUnclosed?: true };

const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
const SPACE = '[ \\t\\r\\n]';
const pair = (name: string, value: string): string => `${SPACE}+${name}${SPACE}*=${SPACE}*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `^<\\?xml${pair('version', '1\\.\\d+')}(?:${pair('encoding', '[A-Za-z][\\w.-]*')})?(?:${pair('standalone', '(?:yes|no)')})?${SPACE}*\\?>$`,
);
const LITERAL = `${SPACE}+(?:"[^"]*"|'[^']*')`;
const DOCTYPE = new RegExp(
  `^<!DOCTYPE${SPACE}+[^\\s[>"']+(?:${SPACE}+(?:SYSTEM|PUBLIC${LITERAL})${LITERAL})?${SPACE}*(?:\\[[^]*]${SPACE}*)?>$`,
);
const ESCAPE_LESS = 'this "<" starts no tag; write it as &lt;';
export const SECOND_MESSAGE = 'a second message begins here; save each message in a file of its own';

const shown = (text: string): string => (text.length > 80 ? `${text.slice(0, 80).toWellFormed()}…` : text);
const wordAt = (xml: string, index: number): string =>
  /^[^ \t\r\n<>=/"']*/.exec(xml.slice(index, index + 200))?.[0] ?? '';

export const forbiddenCharacter = (character: string): string =>
  `it holds ${characterName(character)}, which XML forbids; remove it`;

export function badReference(xml: string, index: number): string {
  const [written, name] = /^&(?:#x[\da-fA-F]+|#\d+|([A-Za-z][\w.-]*));/.exec(xml.slice(index, index + 60)) ?? [];
  if (!written) return 'this "&" starts no known reference; write it as &amp;';
  return name
    ? `XML does not know the reference ${written} (only &lt; &gt; &amp; &quot; and &apos;); write the character itself`
    : `${written} stands for a character that XML forbids; remove it`;
}

/** Why a name is none. `index` is that of its first character. */
function badName(name: string, index: number): Diagnosis {
  const characters = [...name.slice(0, 200)];
  const stray = characters.findIndex((character) => character !== ':' && !PLAIN_NAME.test(`a${character}`));
  if (stray < 0) return `${quoted(name)} is not a name that XML allows`;
  const before = characters.slice(0, stray).join('');
  return { reason: `a name cannot hold ${characterName(characters[stray] as string)}`, index: index + before.length };
}

export function badElementName(xml: string, start: number): Diagnosis {
  const name = wordAt(xml, start + 1);
  return PLAIN_NAME.test([...name][0] ?? '') ? badName(name, start + 1) : ESCAPE_LESS;
}

/** Why a start tag does not go on at `index` with an attribute or with its end. */
export function badStartTag(xml: string, index: number, element: XmlElement): Diagnosis {
  const tag = `<${shown(element.qualifiedName)}`;
  const rest = xml.slice(index, index + 300);
  const name = wordAt(xml, index);
  const isInText = element.parent && !/(^|>)\s*$/.test(xml.slice(Math.max(0, element.start - 200), element.start));
  if (isInText && !/^[^<>]*=/.test(rest)) return { reason: ESCAPE_LESS, index: element.start };
  if (rest.startsWith('<')) return { reason: `${tag} lacks its ">"`, index: element.start };
  if (rest.startsWith('/')) return `in ${tag}>, a ">" must follow the "/"`;
  if (!name) return `in ${tag}>, ${characterName(rest[0] as string)} stands where an attribute or ">" should`;
  if (!QUALIFIED_NAME.test(name)) return badName(name, index);
  const value = /^\s*=\s*(.?)(.?)/su.exec(rest.slice(name.length));
  if (!value) return `${quoted(name)} in ${tag}> is no attribute: it has no value, or the tag lacks its ">"`;
  if (value[1] === '\\' && /["']/.test(value[2] ?? '')) {
    return 'the quotes are escaped with backslashes, as in a JSON string or in source code; write \\" as "';
  }
  return `the value of the attribute ${name} must stand in straight quotes`;
}

export const lessInValue = (name: string): string =>
  `the value of the attribute ${shown(name)} lacks its closing quote, or holds a "<" that must be written as &lt;`;

export function badEndTag(xml: string, start: number, open: XmlElement | undefined): Diagnosis {
  const name = wordAt(xml, start + 2);
  const tag = `</${shown(name)}>`;
  if (!open) return `${tag} closes nothing`;
  if (name === open.qualifiedName) return `</${shown(name)} lacks its ">"`;
  const { parent, qualifiedName } = open;
  const wanted = `</${shown(qualifiedName)}>`;
  if (!name) return `this "</" is followed by no name, where ${wanted} should stand`;
  if (parent?.qualifiedName === qualifiedName && parent.parent?.qualifiedName === name) {
    return {
      reason: `<${shown(qualifiedName)}> is not closed: this tag lacks the "/" of ${wanted}`,
      index: open.start,
    };
  }
  let closed = parent;
  while (closed && closed.qualifiedName !== name) closed = closed.parent;
  const mismatch = `${tag} stands where ${wanted} should`;
  if (closed) return { reason: `${mismatch}: <${shown(qualifiedName)}> is not closed`, isUnclosed: true };
  return `${mismatch}: it is misspelt, or its start tag is missing`;
}

export const undeclaredPrefix = (prefix: string): string =>
  `the prefix ${shown(prefix)} is not declared; add xmlns:${shown(prefix)}="…" to this element or one around it`;

export function badDeclaration(prefix: string, namespace: string): string | undefined {
  if (prefix && !namespace) return `the prefix ${shown(prefix)} is declared with an empty namespace`;
  const isReserved =
    prefix === 'xmlns' || namespace === XMLNS_NAMESPACE || (prefix === 'xml') !== (namespace === XML_NAMESPACE);
  return isReserved ? 'the prefixes xml and xmlns, and their namespaces, cannot be declared otherwise' : undefined;
}

/** Of an element's attributes that have a prefix. */
export function badAttributePrefix({ attributes, namespaces }: XmlElement): string | undefined {
  const seen = new Set<string>();
  for (const name in attributes) {
    const [prefix = '', local] = name.split(':');
    if (local === undefined || prefix === 'xmlns') continue;
    const namespace = lookUpPrefix(namespaces, prefix);
    if (namespace === undefined) return undeclaredPrefix(prefix);
    if (seen.size === seen.add(`${local} ${namespace}`).size) return repeatedAttribute(local);
  }
  return undefined;
}

export const repeatedAttribute = (name: string): string => `the attribute ${shown(name)} stands twice in one tag`;

/** Of a whole processing instruction. White space before the declaration is let through, and has its own finding. */
export function badInstruction(markup: string, place: 'start' | 'after' | 'other'): string | undefined {
  const target = /^<\?([^ \t\r\n]*?)(?:[ \t\r\n]|\?>$)/.exec(markup)?.[1] ?? '';
  if (target.toLowerCase() !== 'xml') return PLAIN_NAME.test(target) ? undefined : 'this "<?" is followed by no name';
  if (place === 'after') return SECOND_MESSAGE;
  if (place === 'other') return 'an XML declaration may stand only at the very start; remove this one';
  return DECLARATION.test(markup) ? undefined : 'the declaration must read like <?xml version="1.0" encoding="UTF-8"?>';
}

/** Of markup that starts with `<!` and is neither a comment nor a CDATA section. */
export function badDoctype(markup: string, isAllowed: boolean): string | undefined {
  if (!markup.startsWith('<!DOCTYPE')) return `this "<!" starts no comment and no CDATA section; write the "<" as &lt;`;
  if (!isAllowed) return 'a DOCTYPE may stand only once, before the root element';
  return DOCTYPE.test(markup) ? undefined : 'this DOCTYPE is malformed; DATEX II needs none, so remove it';
}
