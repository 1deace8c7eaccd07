import { enumOf } from '../../../datex/values.ts';
import { child, type XmlElement } from '../../../document/element.ts';

/** Any value but `noRestriction` restricts, also one that we do not know. */
function restricts(mark: XmlElement): boolean {
  const { name } = mark;
  if (name === 'confidentiality' || name === 'confidentialityOverride')
    return (enumOf(mark)?.toLowerCase() ?? 'norestriction') !== 'norestriction';
  const isUsage = name === 'informationUsage' || name === 'informationUsageOverride';
  return isUsage && Boolean(enumOf(mark)?.toLowerCase().startsWith('internal'));
}

/** Whether a situation, by its header, or a record, by its override, is not for everybody. */
export const isRestricted = (owner: XmlElement | undefined): boolean =>
  (child(owner, 'headerInformation') ?? owner)?.children.some(restricts) ?? false;
