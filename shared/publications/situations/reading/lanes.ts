import { numberOf } from '../../../datex/values.ts';
import { child, children, visit, type XmlElement } from '../../../document/element.ts';

/** The record that a figure of its impact belongs to. Version 1 has the figures one level deeper. */
export function recordOfImpact({ parent }: XmlElement): XmlElement | undefined {
  const impact = parent?.name === 'impactDetails' ? parent.parent : parent;
  return impact?.name === 'impact' ? impact.parent : undefined;
}

const lanesOf = (owner: XmlElement | undefined): number =>
  Math.max(numberOf(child(owner, 'originalNumberOfLanes')) ?? 0, 0);

/** The lanes that the road normally has: beside a figure of the impact or, in version 3, at the location's widest. */
export function originalLanesOf(figure: XmlElement): number | undefined {
  let lanes = lanesOf(figure.parent);
  const location = lanes ? undefined : child(recordOfImpact(figure), 'locationReference');
  if (location) {
    visit(location, (element) => {
      if (element.name !== 'supplementaryPositionalDescription') return;
      const inAll = children(element, 'carriageway').reduce((sum, carriageway) => sum + lanesOf(carriageway), 0);
      lanes = Math.max(lanes, inAll);
    });
  }
  return lanes || undefined;
}
