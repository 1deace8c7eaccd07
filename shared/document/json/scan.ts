import { badEscape, badValue, cutOff, rawControl, unexpected } from './syntax-faults.ts';

/** A JSON value with its place in the text. */
export interface JsonNode {
  kind: 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null';
  /** Its name in the object around it; empty elsewhere. */
  name: string;
  /** Index of its name's first quote, or of the value where it has no name. */
  start: number;
  valueStart: number;
  end: number;
  /** A string without its escapes; any other scalar as written. */
  text: string;
  /** Members or items. A repeated member is kept. */
  children: JsonNode[];
}

export interface JsonFault {
  kind: 'syntax' | 'cut' | 'depth' | 'limit';
  message: string;
  index: number;
}

export interface JsonScan {
  /** After a fault, as much as was read. */
  root: JsonNode | undefined;
  fault?: JsonFault;
  /** Members whose name their object had already. */
  repeated: JsonNode[];
}

export interface JsonScanOptions {
  maxNodes?: number;
  maxDepth?: number;
}

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const OPEN_OBJECT = 0x7b;
const DEEPEST = 250;
/** Up to this many members are searched for a name; more go into a set. */
const FEW_MEMBERS = 16;
const NO_CHILDREN: JsonNode[] = [];
const LITERAL = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.+-])/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

class Stop {}

class JsonScanner {
  readonly result: JsonScan = { root: undefined, repeated: [] };
  readonly #text: string;
  readonly #maxDepth: number;
  #nodesLeft: number;
  #index = 0;

  constructor(text: string, { maxNodes = Number.POSITIVE_INFINITY, maxDepth = DEEPEST }: JsonScanOptions) {
    this.#text = text;
    this.#nodesLeft = maxNodes;
    this.#maxDepth = maxDepth;
  }

  run(): JsonScan {
    const top: JsonNode[] = [];
    try {
      this.#skipSpace();
      this.#value(top, '', this.#index, 0);
      if (!Number.isNaN(this.#skipSpace())) this.#unexpected('end');
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
    }
    this.result.root = top[0];
    return this.result;
  }

  #stop(fault: JsonFault): never {
    this.result.fault = fault;
    throw new Stop();
  }

  #unexpected(expected: Parameters<typeof unexpected>[2]): never {
    this.#stop(unexpected(this.#text, this.#index, expected));
  }

  /** Gives the code of the next character, or NaN at the end. */
  #skipSpace(): number {
    const text = this.#text;
    for (let index = this.#index; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) continue;
      this.#index = index;
      return code;
    }
    this.#index = text.length;
    return Number.NaN;
  }

  #value(siblings: JsonNode[], name: string, start: number, depth: number): JsonNode {
    const code = this.#skipSpace();
    const valueStart = this.#index;
    if (--this.#nodesLeft < 0) this.#stop({ kind: 'limit', message: 'There are too many values.', index: start });
    const end = this.#text.length;
    const node: JsonNode = { kind: 'string', name, start, valueStart, end, text: '', children: NO_CHILDREN };
    if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
      if (depth >= this.#maxDepth) this.#stop({ kind: 'depth', message: 'It is nested too deep.', index: valueStart });
      node.kind = code === OPEN_OBJECT ? 'object' : 'array';
      node.children = [];
      siblings.push(node);
      // Each closing bracket lies two code points after its opening one.
      this.#content(node, code + 2, depth + 1);
    } else {
      if (code === QUOTE) node.text = this.#string();
      else this.#literal(node, code);
      siblings.push(node);
    }
    node.end = this.#index;
    return node;
  }

  #content({ kind, children }: JsonNode, close: number, depth: number): void {
    let names: Set<string> | undefined;
    this.#index++;
    let code = this.#skipSpace();
    while (code !== close || children.length) {
      const start = this.#index;
      if (kind === 'array') this.#value(children, '', start, depth);
      else {
        if (code !== QUOTE) this.#unexpected('name');
        const name = this.#string();
        if (this.#skipSpace() !== COLON) this.#unexpected('colon');
        this.#index++;
        if (children.length === FEW_MEMBERS) names = new Set(children.map((member) => member.name));
        const isRepeat = names ? names.size === names.add(name).size : children.some((one) => one.name === name);
        const member = this.#value(children, name, start, depth);
        if (isRepeat) this.result.repeated.push(member);
      }
      code = this.#skipSpace();
      if (code === close) break;
      if (code !== COMMA) this.#unexpected(kind === 'array' ? ']' : '}');
      this.#index++;
      code = this.#skipSpace();
    }
    this.#index++;
  }

  #string(): string {
    const text = this.#text;
    const start = this.#index;
    let hasEscape = false;
    for (let index = start + 1; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === QUOTE) {
        this.#index = index + 1;
        return hasEscape ? JSON.parse(text.slice(start, index + 1)) : text.slice(start + 1, index);
      }
      if (code < 0x20) this.#stop(rawControl(text, index));
      if (code !== BACKSLASH) continue;
      ESCAPE.lastIndex = index;
      if (!ESCAPE.test(text)) this.#stop(badEscape(text, index));
      hasEscape = true;
      index++;
    }
    this.#stop(cutOff(text));
  }

  #literal(node: JsonNode, code: number): void {
    LITERAL.lastIndex = this.#index;
    if (!LITERAL.test(this.#text)) this.#stop(badValue(this.#text, this.#index));
    node.text = this.#text.slice(this.#index, LITERAL.lastIndex);
    if (code < COLON) node.kind = 'number';
    else node.kind = node.text === 'null' ? 'null' : 'boolean';
    this.#index = LITERAL.lastIndex;
  }
}

/** Reads JSON as RFC 8259 has it, and stops at the first fault. */
export const scanJson = (text: string, options: JsonScanOptions = {}): JsonScan => new JsonScanner(text, options).run();

export const memberOf = (node: JsonNode | undefined, name: string): JsonNode | undefined =>
  node?.children.find((member) => member.name === name);
