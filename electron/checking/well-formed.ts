import { pathOf, type XmlElement } from '../../shared/document/element.ts';
import type { JsonScan } from '../../shared/document/json/scan.ts';
import { isFromJson } from '../../shared/document/json/tree.ts';
import { type Position, positionsIn, rebased, type Spot, shifted } from '../../shared/document/positions.ts';
import { type ScanOptions, scanUtf8, scanXml } from '../../shared/document/scan.ts';
import type { SyntaxFault } from '../../shared/document/syntax-faults.ts';
import type { Limits } from '../../shared/model/limits.ts';
import type { Locate } from '../../shared/model/situation.ts';
import type { Fault } from '../platform/bytes/unreadable.ts';
import { scanJsonPiece } from './json/well-formed.ts';
import { byteLocator, pieceLocator } from './locate.ts';
import { type Skeleton, skeletonPositions } from './skeleton.ts';

/** A tree, or why the text has none that can be trusted. */
export type Scanned = { root: XmlElement | undefined; json?: JsonScan; fault?: undefined } | { fault: Fault };

export type ScanLimits = Pick<Limits, 'pieceNodes' | 'nesting'>;

/** Reading even an empty record takes the memory of this many elements. */
const NODES_IN_A_CHILD = 20;
/** In undecoded text, a column takes as long to find as its line is. */
const MOST_BYTES_UNDECODED = 256 * 1024;

const hasTooManyChildren = ({ children }: XmlElement, { pieceNodes }: ScanLimits): boolean =>
  children.length > pieceNodes / NODES_IN_A_CHILD;

export const tooDeep = (nesting: number): string => `Elements are nested deeper than the limit of ${nesting} levels.`;

export const tooManyNodes = (pieceNodes: number): string =>
  `One situation or other part of the message has more than the limit of ${pieceNodes.toLocaleString('en')} elements, attributes and references. If it is genuine, raise limits.pieceNodes in the settings.`;

function faultOf(fault: SyntaxFault, positionOf: (index: number) => Position, path: string, limits: ScanLimits): Fault {
  const { kind, message, index, open, isUnclosed } = fault;
  const spot = { ...positionOf(index), path };
  if (kind === 'depth') return { rule: 'limit', spot, message: tooDeep(limits.nesting) };
  if (kind === 'limit') return { rule: 'limit', spot, message: tooManyNodes(limits.pieceNodes) };
  return { rule: 'xml', message, spot, isCut: kind === 'cut', openedAt: isUnclosed && open && positionOf(open.start) };
}

/** The spot of a fault is relative to the piece. */
export function scanPiece(text: string, scope: XmlElement | undefined, limits: ScanLimits): Scanned {
  const scanned = scope && isFromJson(scope) ? scanJsonPiece(text, scope, limits) : scanXmlPiece(text, scope, limits);
  const root = !scanned.fault && scanned.root;
  if (root && hasTooManyChildren(root, limits)) {
    const most = Math.floor(limits.pieceNodes / NODES_IN_A_CHILD).toLocaleString('en');
    const message = `This <${root.name}> has more than the limit of ${most} records or other children. If it is genuine, raise limits.pieceNodes in the settings.`;
    return { fault: { rule: 'limit', message, spot: { line: 1, column: 1, path: '' } } };
  }
  return scanned;
}

const optionsFor = (scope: XmlElement | undefined, { pieceNodes, nesting }: ScanLimits): ScanOptions => ({
  scope,
  strict: true,
  maxNodes: pieceNodes,
  maxDepth: nesting,
});

/** As `scanPiece`, with what finds the tree's elements in the piece. */
export function scanPieceBytes(
  bytes: Buffer,
  scope: XmlElement | undefined,
  limits: ScanLimits,
): Scanned & { locate?: Locate } {
  if (bytes.length <= MOST_BYTES_UNDECODED && !(scope && isFromJson(scope))) {
    const latin1 = bytes.toString('latin1');
    const root = scanUtf8(bytes, latin1, optionsFor(scope, limits));
    if (root && !hasTooManyChildren(root, limits)) return { root, locate: byteLocator(root, bytes, latin1) };
  }
  const text = bytes.toString();
  const scanned = scanPiece(text, scope, limits);
  return scanned.fault ? scanned : { ...scanned, locate: scanned.root && pieceLocator(scanned.root, text) };
}

function scanXmlPiece(xml: string, scope: XmlElement | undefined, limits: ScanLimits): Scanned {
  const { root, fault } = scanXml(xml, optionsFor(scope, limits));
  return fault
    ? { fault: faultOf(fault, positionsIn(xml), fault.open ? pathOf(fault.open, root) : '', limits) }
    : { root };
}

export function scanSkeleton(skeleton: Skeleton, limits: ScanLimits): Scanned {
  const { root, fault } = scanXml(skeleton.text, { strict: true, maxNodes: limits.pieceNodes });
  return fault
    ? { fault: faultOf(fault, skeletonPositions(skeleton), fault.open ? pathOf(fault.open) : '/', limits) }
    : { root };
}

export const faultInMessage = (origin: Spot, fault: Fault): Fault => ({
  ...fault,
  spot: rebased(origin, fault.spot),
  openedAt: fault.openedAt && shifted(origin, fault.openedAt),
});
