import type { XmlElement } from './element.ts';
import { nameAt } from './names.ts';

const SLASH = 0x2f;
const LESS = 0x3c;
const GREATER = 0x3e;
const SPACE = 0x20;
const BANG = 0x21;
const QUESTION = 0x3f;
const NO_ATTRIBUTES: Record<string, string> = Object.freeze({});
const NO_CHILDREN: XmlElement[] = [];
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

export function resolveReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#x([\da-fA-F]+)|#(\d+)|(lt|gt|amp|quot|apos));/g, (whole, hex, decimal, name) => {
    if (name) return ENTITIES[name] ?? whole;
    const code = hex ? Number.parseInt(hex, 16) : Number(decimal);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

function indexAfter(xml: string, terminator: string, from: number): number {
  const index = xml.indexOf(terminator, from);
  return index < 0 ? xml.length : index + terminator.length;
}

/** A class, because V8 would learn from the long-lived trees of schemas to put every literal in its old generation. */
class ParsedElement implements XmlElement {
  name: string;
  qualifiedName: string;
  attributes = NO_ATTRIBUTES;
  children = NO_CHILDREN;
  text = '';
  start: number;
  end: number;
  parent: XmlElement | undefined;

  constructor(xml: string, start: number, afterName: number, parent: XmlElement | undefined) {
    const { local, qualified } = nameAt(xml, start + 1, afterName);
    this.name = local;
    this.qualifiedName = qualified;
    this.start = start;
    this.end = xml.length;
    this.parent = parent;
  }
}

/** The index after the name that starts at `from`. */
function nameEnd(xml: string, from: number): number {
  let index = from;
  let code = xml.charCodeAt(index);
  while (code > GREATER || (code > SPACE && code < LESS && code !== SLASH)) code = xml.charCodeAt(++index);
  return index;
}

function spaceEnd(xml: string, from: number): number {
  let index = from;
  while (xml.charCodeAt(index) <= SPACE) index++;
  return index;
}

/** Reads the attributes that start at `from` into the element, and returns the index after them. */
function readAttributes(xml: string, from: number, element: XmlElement): number {
  element.attributes = {};
  for (let index = from; ; ) {
    const start = spaceEnd(xml, index);
    const end = nameEnd(xml, start);
    const sign = spaceEnd(xml, end);
    const opening = spaceEnd(xml, sign + 1);
    const quote = xml[opening];
    const closing = xml[sign] === '=' && (quote === '"' || quote === "'") ? xml.indexOf(quote, opening + 1) : -1;
    if (closing < 0) return index;
    element.attributes[nameAt(xml, start, end).qualified] = resolveReferences(xml.slice(opening + 1, closing));
    index = closing + 1;
  }
}

/**
 * Builds the tree of the first element in `xml`. It judges nothing: ingest hands it only text that libxml2 has found
 * well-formed, and on any other text it returns what it could read, with unclosed elements ending at the end.
 * `scope` becomes the root's parent, for the namespace declarations around a fragment.
 */
export function parseXml(xml: string, scope?: XmlElement): XmlElement | undefined {
  const isPlain = !xml.includes('&') && !xml.includes('\r');
  // The open elements, each followed by its children so far, and for each open one the index of its first child.
  const pending: XmlElement[] = [];
  const firstChildren: number[] = [];
  let count = 0;
  let open: XmlElement | undefined;
  let isLeaf = false;
  let textStart = 0;

  function close(element: XmlElement): XmlElement | undefined {
    const first = firstChildren.pop() as number;
    if (count > first) element.children = pending.slice(first, count);
    count = first;
    return firstChildren.length ? element.parent : undefined;
  }

  for (let start = xml.indexOf('<'); start >= 0; start = xml.indexOf('<', textStart)) {
    const kind = xml.charCodeAt(start + 1);
    const isStartTag = kind !== SLASH && kind !== BANG && kind !== QUESTION;
    if (open && isLeaf) {
      const text = isStartTag ? '' : xml.slice(textStart, start);
      open.text = isStartTag ? '' : open.text + (isPlain ? text : resolveReferences(withLineFeeds(text)));
    }
    if (isStartTag) {
      let index = nameEnd(xml, start + 1);
      const code = xml.charCodeAt(index);
      const element: XmlElement = new ParsedElement(xml, start, index, open ?? scope);
      if (code <= SPACE) index = readAttributes(xml, index, element);
      textStart = code === GREATER ? index + 1 : indexAfter(xml, '>', index);
      pending[count++] = element;
      isLeaf = xml.charCodeAt(textStart - 2) !== SLASH;
      if (isLeaf) {
        open = element;
        firstChildren.push(count);
      } else element.end = textStart;
      if (!open) break;
    } else if (kind === SLASH) {
      const expectedEnd = start + 2 + (open?.qualifiedName.length ?? 0);
      textStart = xml.charCodeAt(expectedEnd) === GREATER ? expectedEnd + 1 : indexAfter(xml, '>', start);
      if (!open) continue;
      open.end = textStart;
      open = close(open);
      isLeaf = false;
      if (!open) break;
    } else if (xml.startsWith('<![CDATA[', start)) {
      textStart = indexAfter(xml, ']]>', start);
      if (open && isLeaf) open.text += withLineFeeds(xml.slice(start + 9, textStart - 3));
    } else if (xml.startsWith('<!--', start)) {
      textStart = indexAfter(xml, '-->', start + 4);
    } else {
      textStart = indexAfter(xml, kind === QUESTION ? '?>' : '>', start + 2);
    }
  }
  while (open) open = close(open);
  return pending[0];
}

/** The innermost element of a run of start tags. */
export function parseScope(startTags: string): XmlElement | undefined {
  let element = parseXml(startTags);
  while (element?.children[0]) element = element.children[0];
  return element;
}
