import { newElement, pathOf, type XmlElement } from '../../../shared/document/element.ts';
import { isJson, parseDocument, parsePiece, parseXml } from '../../../shared/document/parse.ts';
import { bisect } from './bisect.ts';

/** The elements of a text that may begin in the middle of a message. Their offsets are into that text. */
export interface Structure {
  text: string;
  /** The innermost element that holds the character at this offset. */
  elementAt(offset: number): XmlElement | undefined;
  /** Its path in the whole message. */
  pathOf(element: XmlElement): string;
  /** The publication's children that lie in this text: its situations, sites or locations. */
  pieces(): XmlElement[];
}

const PUBLICATION = /^(payloadPublication|payload|D2Payload)$/;

function* breadthFirst(root: XmlElement): Generator<XmlElement> {
  const queue = [root];
  for (const element of queue) {
    for (const next of element.children) queue.push(next);
    yield element;
  }
}

/** A tree with the ancestors that began before the text, so that their remaining children have a parent. */
interface Reopened {
  top: XmlElement;
  opening: string;
}

function reopenedXml(text: string, names: string[]): Reopened {
  const opening = ['top', ...names.slice(0, -1)].map((name) => `<${name}>`).join('');
  return { top: parseXml(opening + text) as XmlElement, opening };
}

function reopenedJson(text: string, names: string[]): Reopened {
  const opening = names.map((name) => `{${JSON.stringify(name)}:[`).join('');
  if (opening) return { top: parsePiece(opening + text, 'top') as XmlElement, opening };
  const top = newElement('top', {}, undefined);
  const root = parseDocument(text);
  if (root) top.children.push(Object.assign(root, { parent: top }));
  return { top, opening };
}

/** `firstPath` is the path of the text's first element, where that is not the message's root. */
export function readStructure(text: string, firstPath = ''): Structure {
  const steps = firstPath.split('/').filter(Boolean);
  const names = steps.map((step) => step.replace(/\[.*/, ''));
  const { top, opening } = isJson(text) ? reopenedJson(text, names) : reopenedXml(text, names);
  const publications: XmlElement[] = [];
  for (const element of breadthFirst(top)) {
    element.start -= opening.length;
    element.end -= opening.length;
    if (PUBLICATION.test(element.name)) publications.push(element);
  }
  const firstLine: XmlElement[] = [];
  for (let step = top.children[0]; step && firstLine.length < steps.length; step = step.children[0])
    firstLine.push(step);

  /** Siblings with the name of an element in `firstPath` continue from its index. */
  function stepOf(element: XmlElement): string {
    const depth = firstLine.findIndex((step) => step.parent === element.parent && step.name === element.name);
    const own = pathOf(element, element.parent);
    const first = /\[(\d+)/.exec(steps[depth] ?? '')?.[1];
    return first ? `/${element.name}[${Number(first) + Number(/\[(\d+)/.exec(own)?.[1] ?? 1) - 1}]` : own;
  }

  return {
    text,
    elementAt(offset) {
      let found = top;
      for (;;) {
        const { children } = found;
        const next = children[bisect(children.length, (at) => (children[at] as XmlElement).start <= offset) - 1];
        if (!next || offset >= next.end) return found === top ? undefined : found;
        found = next;
      }
    },
    pathOf(element) {
      let path = '';
      for (let step = element; step.parent; step = step.parent) path = stepOf(step) + path;
      return path;
    },
    pieces: () => publications.flatMap((publication) => publication.children),
  };
}

/** The element itself or its nearest ancestor of that name. */
export function enclosing(element: XmlElement | undefined, name: string): XmlElement | undefined {
  let step = element;
  while (step && step.name !== name) step = step.parent;
  return step;
}
