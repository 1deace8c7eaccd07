import { enumOf } from '../../../datex/values.ts';
import { child, type XmlElement } from '../../../document/element.ts';

/** Any value but `noRestriction` restricts, also one that we do not know. */
function restricts(mark: XmlElement): boolean {
  const value = enumOf(mark)?.toLowerCase();
  if (/^confidentiality(Override)?$/.test(mark.name)) return Boolean(value) && value !== 'norestriction';
  return /^informationUsage(Override)?$/.test(mark.name) && Boolean(value?.startsWith('internal'));
}

/** Whether a situation, by its header, or a record, by its override, is not for everybody. */
export const isRestricted = (owner: XmlElement | undefined): boolean =>
  (child(owner, 'headerInformation') ?? owner)?.children.some(restricts) ?? false;
