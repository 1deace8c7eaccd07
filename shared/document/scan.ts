import { replaceInBlocks } from '../base/long-text.ts';
import { interned } from '../base/remembering.ts';
import { quoted } from '../base/wording.ts';
import {
  APOSTROPHE,
  BANG,
  EQUALS,
  endsName,
  GREATER,
  IS_LINE_SPACE,
  IS_MARK,
  IS_NO_ASCII,
  LESS,
  NEEDS_CARE,
  NOT_BLANK,
  nameEnd,
  QUESTION,
  QUOTE,
  SLASH,
  spaceEnd,
  TRAITS,
} from './characters.ts';
import { type Codes, codesOf, codesOfBytes } from './codes.ts';
import { lookUpPrefix, type NamespaceScope, NO_NAMESPACES, type XmlElement } from './element.ts';
import { liesAt, recentNames, recentWords, type XmlName } from './names.ts';
import { xmlStartIn } from './preamble.ts';
import { FORBIDDEN_CHARACTER, isReferenceAt, resolveReferences } from './references.ts';
import * as faults from './syntax-faults.ts';

const NO_LIMIT = 2 ** 30 - 1;
/** Cut from a list of objects. V8 takes `[]` for one of numbers, and a loop that meets both kinds is slower. */
const NO_CHILDREN = [{} as XmlElement].slice(1);
const LONGEST_WORD = 64;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Shared by all elements without attributes, so that a comparison tells that there are none. */
export const NO_ATTRIBUTES: Record<string, string> = Object.freeze({});

export interface ScanOptions {
  /** Becomes the root's parent, for the namespace declarations around a fragment. */
  scope?: XmlElement;
  /** Stops at the first fault. Otherwise it reads what it can of the first element, and judges nothing. */
  strict?: boolean;
  /** Of elements, attributes, references and parts of a text together. More are a fault in either mode. */
  maxNodes?: number;
  /** Of nested elements, those of the scope included. */
  maxDepth?: number;
}

export interface Scan {
  /** After a fault it holds what was read, with unclosed elements ending at the end. */
  root: XmlElement | undefined;
  fault: faults.SyntaxFault | undefined;
}

/** A class, because V8 would learn from the long-lived trees of schemas to put every literal in its old generation. */
class ScannedElement implements XmlElement {
  name: string;
  qualifiedName: string;
  namespace = '';
  namespaces: NamespaceScope;
  attributes = NO_ATTRIBUTES;
  children = NO_CHILDREN;
  text = '';
  strayText = '';
  start: number;
  end: number;
  parent: XmlElement | undefined;

  constructor({ local, text }: XmlName, start: number, end: number, parent: XmlElement | undefined) {
    this.name = local;
    this.qualifiedName = text;
    this.namespaces = parent ? parent.namespaces : NO_NAMESPACES;
    this.start = start;
    this.end = end;
    this.parent = parent;
  }
}

/** The end of the text stands for "nowhere". */
function indexOr(xml: string, wanted: string, from: number): number {
  const index = xml.indexOf(wanted, from);
  return index < 0 ? xml.length : index;
}

const withLineFeeds = (text: string): string => (text.includes('\r') ? replaceInBlocks(text, /\r\n?/g, '\n') : text);

class Scanner {
  readonly #xml: string;
  readonly #codes: Codes;
  /** Each character of the text is one byte of UTF-8. */
  readonly #isBytes: boolean;
  readonly #scope: XmlElement | undefined;
  readonly #strict: boolean;
  #nodesLeft: number;
  readonly #maxOpen: number;
  #fault: faults.SyntaxFault | undefined;
  /** The open elements, each followed by its children so far, and for each open one the index of its first child. */
  readonly #pending: XmlElement[] = [];
  readonly #firstChildren: number[] = [];
  #count = 0;
  #open: XmlElement | undefined;
  /** The open element has no child yet. */
  #isLeaf = false;
  #hasDoctype = false;
  /** It has met a forbidden character, a name that is not ASCII, or a document type. */
  isUnusual = false;
  /** The names of the open elements, and that of the last tag. */
  readonly #names: XmlName[] = [];
  #lastName: XmlName | undefined;
  /** Where the next of each is. Looking for them once is quicker than looking in each text. */
  #ampersand = -1;
  #sectionEnd = -1;

  constructor(
    xml: string,
    { scope, strict = false, maxNodes = NO_LIMIT, maxDepth = NO_LIMIT }: ScanOptions,
    utf8?: Uint8Array,
  ) {
    this.#xml = xml;
    this.#codes = utf8 ? codesOfBytes(utf8) : codesOf(xml);
    this.#isBytes = utf8 !== undefined;
    this.#scope = scope;
    this.#strict = strict;
    this.#nodesLeft = maxNodes;
    this.#maxOpen = maxDepth;
    for (let outer = scope; outer; outer = outer.parent) this.#maxOpen--;
  }

  run(): Scan {
    this.#readAll();
    if (this.#open) this.#cut();
    if (this.#strict && (this.isUnusual || this.#fault)) this.#findForbiddenCharacter();
    while (this.#open) this.#close(this.#open);
    return { root: this.#pending[0], fault: this.#fault };
  }

  #readAll(): void {
    const xml = this.#xml;
    const { length } = xml;
    const { bytes } = this.#codes;
    for (let index = 0; index < length && !this.#fault; ) {
      let start = index;
      let traits = 0;
      for (let code = bytes[start] as number; code !== LESS; code = bytes[++start] as number) {
        traits |= TRAITS[code] as number;
      }
      const kind = bytes[start + 1];
      if (traits & IS_MARK) this.#characters(index, start, traits);
      else if (traits && this.#isLeaf && (kind === SLASH || kind === BANG || kind === QUESTION)) {
        (this.#open as XmlElement).text += withLineFeeds(xml.slice(index, start));
      }
      if (start === length) break;
      if (kind === SLASH) index = this.#endTag(start);
      else if (kind === BANG || kind === QUESTION) index = this.#aside(start);
      else index = this.#startTag(start);
      if (!this.#open && this.#count > 0 && !this.#strict) break;
    }
  }

  #fail(diagnosis: faults.Diagnosis | undefined, at: number): void {
    if (!diagnosis || !this.#strict || this.#fault) return;
    const { reason, index = at, isUnclosed } = typeof diagnosis === 'string' ? { reason: diagnosis } : diagnosis;
    const message = `The XML is not well-formed: ${reason}.`;
    this.#fault = { kind: 'syntax', message, index, open: this.#open, isUnclosed };
  }

  #countNode(index: number): void {
    if (--this.#nodesLeft < 0) this.#fault ??= { kind: 'limit', message: '', index, open: this.#open };
  }

  #cut(inside: string = this.#open ? `<${this.#open.qualifiedName}>` : 'a tag', at?: number): void {
    if (!this.#strict || this.#fault) return;
    const index = at ?? Math.max(0, this.#xml.lastIndexOf('<'));
    this.#fault = {
      kind: 'cut',
      message: `The message is cut off: it ends inside ${inside}.`,
      index,
      open: this.#open,
    };
  }

  /** A tag that the text ends in is cut off, whatever else seems wrong with it. */
  #failInTag(diagnosis: faults.Diagnosis, at: number, rest: number = at): void {
    if (!this.#strict) return;
    if (/[<>]/.test(this.#xml.slice(rest))) this.#fail(diagnosis, at);
    else this.#cut();
  }

  #findForbiddenCharacter(): void {
    const index = this.#xml.search(FORBIDDEN_CHARACTER);
    const fault = this.#fault;
    if (index < 0 || (fault && fault.kind !== 'cut' && fault.index < index)) return;
    const open = this.#open;
    this.#open = this.#innermostAt(index);
    this.#fault = undefined;
    this.#fail(faults.forbiddenCharacter(this.#xml[index] as string), index);
    this.#open = open;
  }

  #innermostAt(index: number): XmlElement | undefined {
    const holds = ({ start, end }: XmlElement): boolean => start < index && index < end;
    let inner = this.#pending.slice(0, this.#count).findLast(holds);
    for (let next = inner; next; next = next.children.find(holds)) inner = next;
    return inner;
  }

  /** Checks the references between two indices, and tells whether there are any. */
  #hasReferences(from: number, to: number): boolean {
    const xml = this.#xml;
    if (this.#ampersand < from) this.#ampersand = indexOr(xml, '&', from);
    if (this.#ampersand >= to) return false;
    for (let index = this.#ampersand; this.#strict && index < to; index = indexOr(xml, '&', index + 1)) {
      this.#countNode(index);
      if (this.#fault) return false;
      if (isReferenceAt(xml, index)) continue;
      if (/^&#?\w*$/.test(xml.slice(index))) this.#cut();
      this.#fail(faults.badReference(xml, index), index);
      break;
    }
    return true;
  }

  #decoded(from: number, to: number): string {
    return this.#isBytes
      ? decoder.decode(this.#codes.bytes.subarray(from, Math.max(from, to)))
      : this.#xml.slice(from, to);
  }

  /** Text that may hold any character. */
  #anyText(from: number, to: number): string {
    const text = this.#decoded(from, to);
    this.isUnusual ||= FORBIDDEN_CHARACTER.test(text);
    return text;
  }

  /** Text in which nothing has to be resolved or checked. */
  #plainText(from: number, to: number, traits: number): string {
    if (traits & IS_NO_ASCII) return this.#decoded(from, to);
    // Only the pieces of a feed repeat their words often enough for remembering them to pay.
    const isWord = this.#isBytes && traits === IS_MARK && to - from <= LONGEST_WORD;
    return isWord ? recentWords.at(this.#xml, this.#codes, from, to).text : this.#xml.slice(from, to);
  }

  /** Text that is not blank. */
  #characters(from: number, to: number, traits: number): void {
    if (this.#open && !(traits & NEEDS_CARE)) this.#addText(this.#plainText(from, to, traits));
    else this.#unusualCharacters(from, to);
  }

  #unusualCharacters(from: number, to: number): void {
    const xml = this.#xml;
    const written = withLineFeeds(this.#anyText(from, to));
    if (!this.#open) {
      // Between two messages in one file stands a byte-order mark or a log line.
      if (this.#count && xmlStartIn(xml.slice(to)) === 0) this.#fail(faults.SECOND_MESSAGE, to);
      const place = this.#count ? 'after the end of the message' : 'before the XML';
      const firstMark = spaceEnd(this.#codes.bytes, from);
      this.#fail(`the text ${quoted(written.trim() || written)} stands ${place}; remove it`, firstMark);
      return;
    }
    this.#addText(this.#hasReferences(from, to) ? resolveReferences(written) : written);
    if (this.#sectionEnd < from) this.#sectionEnd = indexOr(xml, ']]>', from);
    if (this.#sectionEnd < to) this.#fail('"]]>" ends no CDATA section; write its ">" as &gt;', this.#sectionEnd);
  }

  #addText(text: string): void {
    const open = this.#open as XmlElement;
    if (this.#isLeaf) open.text = open.text === '' ? text : open.text + text;
    else if (!open.strayText && NOT_BLANK.test(text)) open.strayText = text;
  }

  /** A feed repeats itself, so the name that came next last time is tried first. */
  #elementName(from: number): XmlName {
    const xml = this.#xml;
    const codes = this.#codes;
    const last = this.#lastName;
    let name = this.#isLeaf ? last?.afterStart : last?.afterEnd;
    if (!name || !liesAt(name, xml, codes, from) || !endsName(codes.bytes[from + name.length] as number)) {
      name = recentNames.at(xml, codes, from, nameEnd(codes.bytes, from));
      if (last && this.#isLeaf) last.afterStart = name;
      else if (last) last.afterEnd = name;
    }
    this.#lastName = name;
    return name;
  }

  #startTag(start: number): number {
    const xml = this.#xml;
    const { bytes } = this.#codes;
    const parent = this.#open;
    const name = this.#elementName(start + 1);
    const afterName = start + 1 + name.length;
    const element = new ScannedElement(name, start, xml.length, parent ?? this.#scope);
    if (!name.chunks) this.isUnusual = true;
    if (!name.isLegal) this.#failInTag(faults.badElementName(xml, start), start, start + 1);
    if (!parent && this.#count) this.#fail(faults.SECOND_MESSAGE, start);
    const end = bytes[afterName] === GREATER ? afterName + 1 : this.#attributes(afterName, element);
    if (name.scope !== element.namespaces) {
      name.scope = element.namespaces;
      name.namespace = lookUpPrefix(element.namespaces, name.prefix);
    }
    if (name.namespace === undefined) this.#fail(faults.undeclaredPrefix(name.prefix), start);
    else element.namespace = name.namespace;
    this.#countNode(start);
    if (this.#names.length >= this.#maxOpen)
      this.#fault ??= { kind: 'depth', message: '', index: start, open: undefined };

    if (parent && this.#isLeaf && parent.text) {
      if (NOT_BLANK.test(parent.text)) parent.strayText = parent.text;
      parent.text = '';
    }
    this.#pending[this.#count++] = element;
    this.#isLeaf = bytes[end - 2] !== SLASH;
    if (this.#isLeaf) {
      this.#open = element;
      this.#firstChildren.push(this.#count);
      this.#names.push(name);
    } else element.end = end;
    return end;
  }

  /** Reads the rest of a start tag into its element, and returns the index after it. */
  #attributes(from: number, element: XmlElement): number {
    const xml = this.#xml;
    const { bytes } = this.#codes;
    let prefixed: XmlName | undefined;
    let prefixedCount = 0;
    for (let index = from; ; ) {
      const start = spaceEnd(bytes, index);
      const code = bytes[start];
      if (code === GREATER || (code === SLASH && bytes[start + 1] === GREATER)) {
        const isSound = !prefixed || (prefixedCount === 1 && lookUpPrefix(element.namespaces, prefixed.prefix));
        if (!isSound) this.#fail(faults.badAttributePrefix(element), element.start);
        return start + (code === GREATER ? 1 : 2);
      }
      const afterName = nameEnd(bytes, start);
      const name = recentNames.at(xml, this.#codes, start, afterName);
      if (!name.chunks) this.isUnusual = true;
      const sign = spaceEnd(bytes, afterName);
      const opening = spaceEnd(bytes, sign + 1);
      const quote = bytes[opening];
      if (!name.isLegal || bytes[sign] !== EQUALS || (quote !== QUOTE && quote !== APOSTROPHE)) {
        this.#failInTag(faults.badStartTag(xml, start, element), start);
        return Math.min(xml.length, indexOr(xml, '>', start) + 1);
      }
      if (start === index) this.#fail(`a space is missing before the attribute ${name.text}`, start);
      let closing = opening + 1;
      let traits = 0;
      while (bytes[closing] !== quote && closing < xml.length) traits |= TRAITS[bytes[closing++] as number] as number;
      const value =
        traits & (NEEDS_CARE | IS_LINE_SPACE)
          ? this.#unusualValue(name, opening + 1, closing)
          : this.#plainText(opening + 1, closing, traits);
      if (closing === xml.length || --this.#nodesLeft < 0) {
        if (closing === xml.length) this.#cut();
        return Math.min(xml.length, indexOr(xml, '>', start) + 1);
      }
      this.#setAttribute(element, name, value, start);
      if (name.prefix && !name.declares) {
        prefixed = name;
        prefixedCount++;
      }
      index = closing + 1;
    }
  }

  #unusualValue(name: XmlName, from: number, to: number): string {
    const written = this.#anyText(from, to);
    if (written.includes('<')) this.#fail(faults.lessInValue(name.text), from - 1);
    const value = replaceInBlocks(written, /\r\n?|[\t\n]/g, ' ');
    return this.#hasReferences(from, to) ? resolveReferences(value) : value;
  }

  #setAttribute(element: XmlElement, name: XmlName, value: string, at: number): void {
    const qualified = name.text;
    if (element.attributes === NO_ATTRIBUTES) element.attributes = {};
    else if (Object.hasOwn(element.attributes, qualified)) this.#fail(faults.repeatedAttribute(qualified), at);
    // An assignment to this name would be dropped.
    if (qualified === '__proto__') element.attributes = { ...element.attributes, [qualified]: value };
    else element.attributes[qualified] = value;
    if (!name.declares) return;
    const prefix = name.prefix ? name.local : '';
    this.#fail(faults.badDeclaration(prefix, value), at);
    const outer = element.parent?.namespaces ?? NO_NAMESPACES;
    if (lookUpPrefix(outer, prefix) === value) return;
    if (element.namespaces === outer) element.namespaces = { declared: new Map(), outer };
    element.namespaces.declared.set(prefix, interned(value));
  }

  #endTag(start: number): number {
    const xml = this.#xml;
    const open = this.#open;
    const codes = this.#codes;
    const name = open && this.#names[this.#names.length - 1];
    const afterName = start + 2 + (name ? name.length : 0);
    const hasName = name !== undefined && liesAt(name, xml, codes, start + 2);
    let last = hasName ? spaceEnd(codes.bytes, afterName) : start;
    if (codes.bytes[last] !== GREATER) {
      this.#failInTag(faults.badEndTag(xml, start, open), start, start + 1);
      last = Math.min(xml.length - 1, indexOr(xml, '>', start));
    }
    if (open && !this.#fault) {
      open.end = last + 1;
      this.#close(open);
    }
    return last + 1;
  }

  #close(element: XmlElement): void {
    const first = this.#firstChildren.pop() as number;
    if (this.#count > first) element.children = this.#pending.slice(first, this.#count);
    this.#count = first;
    this.#lastName = this.#names.pop();
    this.#open = this.#firstChildren.length ? element.parent : undefined;
    this.#isLeaf = false;
  }

  /** A comment, a CDATA section, a processing instruction or a document type. */
  #aside(start: number): number {
    const xml = this.#xml;
    if (this.#isLeaf) this.#countNode(start);
    const endOf = (terminator: string, from: number, what: string): number => {
      const index = xml.indexOf(terminator, from);
      if (index < 0) this.#cut(`${what} that lacks its "${terminator}"`, start);
      const end = index < 0 ? xml.length : index + terminator.length;
      this.#anyText(start, end);
      return end;
    };
    if (xml.startsWith('<![CDATA[', start)) {
      const end = endOf(']]>', start + 9, 'a CDATA section');
      if (this.#open) this.#addText(withLineFeeds(this.#decoded(start + 9, end - 3)));
      else this.#fail('a CDATA section stands outside the root element', start);
      return end;
    }
    if (xml.startsWith('<!--', start)) {
      const end = endOf('-->', start + 4, 'a comment');
      const dashes = xml.indexOf('--', start + 4);
      if (dashes < end - 3) this.#fail('a comment cannot hold "--"', dashes);
      return end;
    }
    if (xml.charCodeAt(start + 1) === QUESTION) {
      const end = endOf('?>', start + 2, 'a processing instruction');
      const outside = spaceEnd(this.#codes.bytes, 0) === start && !this.#scope ? 'start' : 'other';
      this.#fail(
        faults.badInstruction(this.#decoded(start, end), !this.#open && this.#count ? 'after' : outside),
        start,
      );
      return end;
    }
    const markup = /^<!DOCTYPE(?:"[^"]*"|'[^']*'|[^"'[>])*(?:\[[\s\S]*?]\s*)?>|^[^>]*>/.exec(xml.slice(start))?.[0];
    if (!markup) this.#cut();
    this.#fail(faults.badDoctype(markup ?? '', !this.#count && !this.#hasDoctype), start);
    this.#hasDoctype = true;
    this.isUnusual = true;
    return markup ? start + markup.length : xml.length;
  }
}

/** Builds the tree of an XML text, and in strict mode judges whether it is well-formed, with namespaces. */
export const scanXml = (xml: string, options: ScanOptions): Scan => new Scanner(xml, options).run();

/**
 * The same for UTF-8, which `latin1` spells byte by byte. It is quicker, since only texts are decoded, and the indices
 * in its tree count bytes. Undefined for a fault or anything rare, which `scanXml` must then judge.
 */
export function scanUtf8(bytes: Uint8Array, latin1: string, options: ScanOptions): XmlElement | undefined {
  const scanner = new Scanner(latin1, options, bytes);
  const { root, fault } = scanner.run();
  return fault || scanner.isUnusual ? undefined : root;
}
