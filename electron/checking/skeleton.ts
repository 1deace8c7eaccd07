import { pathOf } from '../../shared/document/element.ts';
import { countBelow, type Position, positionsIn, shifted } from '../../shared/document/positions.ts';
import type { Locate } from '../../shared/model/situation.ts';

/** A message without its pieces. The first two of each run of pieces are left as empty stand-ins. */
export interface Skeleton {
  text: string;
  /** The stretches that `text` was joined from: where each starts in it, and where it stood in the message. */
  starts: number[];
  origins: Position[];
  /** In JSON, where each stand-in starts. */
  standIns?: number[];
}

/** Turns indices of a skeleton's text into positions in the message as received. */
export function skeletonPositions({ text, starts, origins }: Skeleton): (index: number) => Position {
  const stretches = new Map<number, (index: number) => Position>();
  return (index) => {
    const stretch = Math.max(0, countBelow(starts, index + 1) - 1);
    const start = starts[stretch] ?? 0;
    const positionOf = stretches.get(stretch) ?? positionsIn(text.slice(start, starts[stretch + 1]));
    stretches.set(stretch, positionOf);
    return shifted(origins[stretch] ?? { line: 1, column: 1 }, positionOf(index - start));
  };
}

export function skeletonLocator(skeleton: Skeleton): Locate {
  const positionOf = skeletonPositions(skeleton);
  return (element) => ({ ...positionOf(element.start), path: pathOf(element) });
}
