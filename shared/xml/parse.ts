import type { XmlElement } from './element.ts';

const SLASH = 0x2f;
const GREATER = 0x3e;
const SPACE = 0x20;
const BANG = 0x21;
const QUESTION = 0x3f;
const NO_ATTRIBUTES: Record<string, string> = Object.freeze({});
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const ATTRIBUTE = /\s*([^\s=<>/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;

function resolveReferences(text: string): string {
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

/** Reads the attributes that start at `from` into the element, and returns the index after them. */
function readAttributes(xml: string, from: number, element: XmlElement): number {
  let index = from;
  element.attributes = {};
  ATTRIBUTE.lastIndex = index;
  for (let match = ATTRIBUTE.exec(xml); match; match = ATTRIBUTE.exec(xml)) {
    element.attributes[match[1] as string] = resolveReferences(match[2] ?? match[3] ?? '');
    index = ATTRIBUTE.lastIndex;
  }
  return index;
}

/**
 * Builds the tree of the first element in `xml`. It judges nothing: ingest hands it only text that libxml2 has found
 * well-formed, and on any other text it returns what it could read, with unclosed elements ending at the end.
 * `scope` becomes the root's parent, for the namespace declarations around a fragment.
 */
export function parseXml(xml: string, scope?: XmlElement): XmlElement | undefined {
  let root: XmlElement | undefined;
  let open: XmlElement | undefined;
  let textStart = 0;
  for (let start = xml.indexOf('<'); start >= 0; start = xml.indexOf('<', textStart)) {
    const kind = xml.charCodeAt(start + 1);
    const isStartTag = kind !== SLASH && kind !== BANG && kind !== QUESTION;
    if (open?.children.length === 0) {
      if (isStartTag) open.text = '';
      else if (start > textStart) open.text += resolveReferences(withLineFeeds(xml.slice(textStart, start)));
    }
    if (isStartTag) {
      let index = start + 1;
      let nameStart = index;
      let code = kind;
      while (code > SPACE && code !== GREATER && code !== SLASH) {
        if (code === 0x3a) nameStart = index + 1;
        code = xml.charCodeAt(++index);
      }
      const name = xml.slice(nameStart, index);
      const element: XmlElement = {
        name,
        qualifiedName: nameStart === start + 1 ? name : xml.slice(start + 1, index),
        attributes: NO_ATTRIBUTES,
        children: [],
        text: '',
        start,
        end: xml.length,
        parent: open ?? scope,
      };
      if (code <= SPACE) index = readAttributes(xml, index, element);
      textStart = code === GREATER ? index + 1 : indexAfter(xml, '>', index);
      open?.children.push(element);
      root ??= element;
      if (xml.charCodeAt(textStart - 2) !== SLASH) open = element;
      else element.end = textStart;
      if (!open) break;
    } else if (kind === SLASH) {
      const expectedEnd = start + 2 + (open?.qualifiedName.length ?? 0);
      textStart = xml.charCodeAt(expectedEnd) === GREATER ? expectedEnd + 1 : indexAfter(xml, '>', start);
      if (!open) continue;
      open.end = textStart;
      if (open === root) break;
      open = open.parent;
    } else if (xml.startsWith('<![CDATA[', start)) {
      textStart = indexAfter(xml, ']]>', start);
      if (open?.children.length === 0) open.text += withLineFeeds(xml.slice(start + 9, textStart - 3));
    } else if (xml.startsWith('<!--', start)) {
      textStart = indexAfter(xml, '-->', start + 4);
    } else {
      textStart = indexAfter(xml, kind === QUESTION ? '?>' : '>', start + 2);
    }
  }
  return root;
}

/** The innermost element of a run of start tags. */
export function parseScope(startTags: string): XmlElement | undefined {
  let element = parseXml(startTags);
  while (element?.children[0]) element = element.children[0];
  return element;
}
