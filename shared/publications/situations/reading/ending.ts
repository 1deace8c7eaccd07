import { enumOf, isExtension, isTrue } from '../../../datex/values.ts';
import { child, type XmlElement } from '../../../document/element.ts';
import type { StatedEnd } from '../../../model/situation.ts';
import { publicCommentElements, textsIn } from './comments.ts';

export interface WrittenEnd extends StatedEnd {
  /** The element that says so, such as `end` or `cancel`. */
  element: XmlElement;
  /** Only a comment says so. */
  inWords?: true;
}

const ENDED: StatedEnd = { state: 'ended', reason: 'stated' };
const CANCELLED: StatedEnd = { state: 'cancelled', reason: 'stated' };
const FILTERED: StatedEnd = { state: 'ended', reason: 'filter' };
const FLAGS = new Map(
  Object.entries({ cancel: CANCELLED, end: ENDED, filterEnd: FILTERED, filterOutOfRange: FILTERED }),
);
const STATUSES = new Map(Object.entries({ cancelled: CANCELLED, canceled: CANCELLED, closed: ENDED, ended: ENDED }));

function endSaidBy(leaf: XmlElement, parent: XmlElement): StatedEnd | undefined {
  const flag = FLAGS.get(leaf.name);
  if (flag) return isTrue(leaf) && /management|lifecycle|situation/i.test(parent.name) ? flag : undefined;
  // A lane or an operator action can be "closed" too, so only these names count.
  return /^(management|lifeCycle)Status$/i.test(leaf.name) ? STATUSES.get(enumOf(leaf) ?? '') : undefined;
}

function collect(element: XmlElement, found: WrittenEnd[]): void {
  // An extension may carry or refer to another record, whose end is its own.
  if (element.attributes.id !== undefined || element.name === 'elementReference') return;
  for (const next of element.children) {
    const end = next.children.length === 0 ? endSaidBy(next, element) : collect(next, found);
    if (end) found.push({ ...end, element: next });
  }
}

/**
 * How a record or a whole situation says that it is over: version 2's `management`, or the same inside an extension,
 * which is where version 3 suppliers put it. A cancellation outweighs an end, and an end a filter exit.
 */
export function readEnd(owner: XmlElement): WrittenEnd | undefined {
  const found: WrittenEnd[] = [];
  for (const next of owner.children) {
    if (next.name === 'management' || next.name === 'lifeCycleManagement' || isExtension(next)) collect(next, found);
  }
  const status = child(owner, 'validity', 'validityStatus');
  const byStatus = STATUSES.get(enumOf(status) ?? '');
  if (status && byStatus) found.push({ ...byStatus, element: status });
  return (
    found.find(({ state }) => state === 'cancelled') ?? found.find(({ reason }) => reason === 'stated') ?? found[0]
  );
}

const folded = (text: string): string => text.trim().normalize().toLowerCase();

/**
 * For each record of a situation, the public comment that revokes it by starting with one of `prefixes`. Switzerland
 * comments on only one record of a situation, so those without a comment end once all those with one have.
 */
export function readRevocations(records: XmlElement[], prefixes: string[]): (WrittenEnd | undefined)[] {
  const starts = prefixes.map(folded).filter(Boolean);
  const revokes = (comment: XmlElement): boolean =>
    textsIn([comment]).some(({ text }) => starts.some((start) => folded(text).startsWith(start)));
  const comments = records.map((record) => publicCommentElements(record).filter((one) => textsIn([one]).length > 0));
  const own = comments.map((elements) => elements.find(revokes));
  const isAllRevoked = comments.every((elements, index) => elements.length === 0 || own[index]);
  const shared = isAllRevoked ? own.find(Boolean) : undefined;
  return own.map((element = shared) => element && { ...ENDED, element, inWords: true });
}
