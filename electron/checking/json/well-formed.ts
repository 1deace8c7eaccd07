import { pathOf, type XmlElement } from '../../../shared/document/element.ts';
import { type JsonFault, scanJson } from '../../../shared/document/json/scan.ts';
import { documentOf, elementAt, elementOf } from '../../../shared/document/json/tree.ts';
import { type Position, positionsIn } from '../../../shared/document/positions.ts';
import type { Fault } from '../../platform/bytes/unreadable.ts';
import { type Skeleton, skeletonPositions } from '../skeleton.ts';
import type { ScanLimits, Scanned } from '../well-formed.ts';

export const jsonTooDeep = (nesting: number): string =>
  `Objects and arrays are nested deeper than the limit of ${nesting} levels.`;

export const tooManyValues = (pieceNodes: number): string =>
  `One situation or other part of the message has more than the limit of ${pieceNodes.toLocaleString('en')} values. If it is genuine, raise limits.pieceNodes in the settings.`;

function faultOf({ kind, message }: JsonFault, position: Position, path: string, limits: ScanLimits): Fault {
  const spot = { ...position, path };
  if (kind === 'depth') return { rule: 'limit', spot, message: jsonTooDeep(limits.nesting) };
  if (kind === 'limit') return { rule: 'limit', spot, message: tooManyValues(limits.pieceNodes) };
  return { rule: 'json', message, spot, isCut: kind === 'cut' };
}

const optionsOf = ({ pieceNodes, nesting }: ScanLimits) => ({ maxNodes: pieceNodes, maxDepth: nesting });

/** `standIn` is the innermost element of the piece's scope. The spot of a fault is relative to the piece. */
export function scanJsonPiece(text: string, standIn: XmlElement, limits: ScanLimits): Scanned {
  const json = scanJson(text, optionsOf(limits));
  const root = json.root && elementOf(standIn.name, json.root, standIn.parent);
  if (!json.fault) return { root, json };
  const { index } = json.fault;
  const path = root ? pathOf(elementAt(root, index - 1), root) : '';
  return { fault: faultOf(json.fault, positionsIn(text)(index), path, limits) };
}

/** After a fault, the tree holds what came before it. */
export function scanJsonSkeleton(skeleton: Skeleton, given: ScanLimits): { root?: XmlElement; fault?: Fault } {
  // A skeleton is parsed several times, and each value makes a node and an element.
  const limits = { ...given, pieceNodes: Math.ceil(given.pieceNodes / 2) };
  const json = scanJson(skeleton.text, optionsOf(limits));
  const root = json.root && documentOf(json.root);
  if (!json.fault) return { root };
  const { index } = json.fault;
  const path = root ? pathOf(elementAt(root, index - 1)) : '/';
  return { root, fault: faultOf(json.fault, skeletonPositions(skeleton)(index), path, limits) };
}
