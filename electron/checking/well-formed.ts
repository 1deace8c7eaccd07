import { SaxesParser } from 'saxes';
import { localName, type XmlElement } from '../../shared/document/element.ts';
import { positionsIn } from '../../shared/document/positions.ts';
import { namespacesAt } from '../../shared/document/tags.ts';
import type { Fault } from '../platform/bytes/unreadable.ts';
import { type Skeleton, skeletonPositions } from './skeleton.ts';

interface SyntaxFault {
  message: string;
  index: number;
  /** The elements open at the fault, outermost first. */
  open: string[];
}

function inPlainWords(reason: string, xml: string, index: number, open: string | undefined): string {
  if (/close tag|closing tag/.test(reason)) {
    const tag = /^<\/[^>]{0,100}>?/.exec(xml.slice(index, index + 110))?.[0];
    return open ? `${tag} stands where </${open}> should` : `${tag} closes nothing`;
  }
  if (/entity/.test(reason)) return 'this "&" starts no known reference; write it as &amp;';
  return reason.replace(/^\d+:\d+: /, '').replace(/\.$/, '');
}

/** An "&" without its ";" makes the parser read on silently, so it is looked for apart. */
function bareAmpersand(xml: string): number {
  for (const match of xml.matchAll(
    /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:]]>|$)|<\?[\s\S]*?(?:\?>|$)|&(?!#?\w*(?:;|$))/g,
  )) {
    if (match[0] === '&') return match.index;
  }
  return xml.length;
}

/** The parser stops after a reference or a tag, and the finding should point at its start. */
function startOfFault(reason: string, read: string): number {
  if (/entity/.test(reason)) return read.lastIndexOf('&');
  return /tag|prefix|attribute|root|declaration/.test(reason) ? read.lastIndexOf('<') : read.length - 1;
}

/**
 * The first place where `xml` is not well-formed, with namespaces. With `whole` false, text may still follow.
 * saxes is used here because it stops at the fault, with its position and the open elements.
 */
function findSyntaxFault(xml: string, whole: boolean, scope?: XmlElement): SyntaxFault | undefined {
  const declarations = Object.entries(namespacesAt(scope)).map(([name, namespace]) => [name.slice(6), namespace]);
  const parser = new SaxesParser({ xmlns: true, additionalNamespaces: Object.fromEntries(declarations) });
  const open: string[] = [];
  let closed: string | undefined;
  parser.on('opentag', ({ name }) => open.push(name));
  parser.on('closetag', () => {
    closed = open.pop();
  });
  const ampersand = bareAmpersand(xml);
  const fault = (reason: string, index: number): SyntaxFault => ({
    message: `The XML is not well-formed: ${inPlainWords(reason, xml, index, open.at(-1))}.`,
    index,
    open,
  });
  try {
    parser.write(xml.slice(0, ampersand));
  } catch (error) {
    const reason = (error as Error).message;
    if (closed && reason.includes('unexpected close tag')) open.push(closed);
    return fault(reason, Math.max(0, startOfFault(reason, xml.slice(0, parser.position))));
  }
  if (ampersand < xml.length) return fault('entity', ampersand);
  if (!whole) return undefined;
  const index = Math.max(0, xml.lastIndexOf('<'));
  if (open.length) return { message: `The message is cut off: it ends inside <${open.at(-1)}>.`, index, open };
  try {
    parser.close();
    return undefined;
  } catch (error) {
    return fault((error as Error).message, index);
  }
}

const pathThrough = (open: string[]): string => open.map((name) => `/${localName(name)}`).join('');

/** Its spot is relative to the piece. */
export function faultInPiece(xml: string, whole: boolean, scope: XmlElement | undefined): Fault | undefined {
  const fault = findSyntaxFault(xml, whole, scope);
  // The start of a piece may run on past its end, and what follows there is not its fault.
  if (!fault || (!whole && !fault.open.length)) return undefined;
  const spot = { ...positionsIn(xml)(fault.index), path: pathThrough(fault.open.slice(1)) };
  return { rule: 'xml', message: fault.message, spot };
}

/** White space before the declaration is let through: it has a finding of its own. */
export function faultInSkeleton(skeleton: Skeleton, whole: boolean): Fault | undefined {
  const xml = skeleton.text.replace(/^[ \t\r\n]+/, '');
  const fault = xml ? findSyntaxFault(xml, whole) : undefined;
  if (!fault) return undefined;
  const position = skeletonPositions(skeleton)(fault.index + skeleton.text.length - xml.length);
  return { rule: 'xml', message: fault.message, spot: { ...position, path: pathThrough(fault.open) || '/' } };
}
