import { counted } from '../../../base/wording.ts';
import { enumOf, numberOf } from '../../../datex/values.ts';
import { child, type XmlElement } from '../../../document/element.ts';
import type { Rule } from '../../rule.ts';
import { readEnd } from '../reading/ending.ts';
import { originalLanesOf, recordOfImpact } from '../reading/lanes.ts';
import { onlySideLanes } from '../reading/side-lanes.ts';
import { constrictionOf } from '../reading/srti.ts';

const ROAD_CLOSURES = ['roadClosed', 'roadBlocked', 'closedPermanentlyForTheWinter'];
const CARRIAGEWAY_CLOSURES = ['carriagewayClosures', 'carriagewayBlocked'];
/** With one of these, the road stays open to other traffic. */
const LIMITS = ['forVehiclesWithCharacteristicsOf', 'forVehicleWithCharacteristicsOf', 'applicableForTrafficType'];

/** The values by which a record says that the way is shut. Beside a shut carriageway, a contraflow may leave some room. */
function closuresOf(record: XmlElement, isAllOpen: boolean): string[] {
  const measure = child(record, 'roadOrCarriagewayOrLaneManagementType') ?? child(record, 'networkManagementType');
  return [enumOf(measure) ?? '', constrictionOf(record) ?? ''].filter(
    (value) => ROAD_CLOSURES.includes(value) || (isAllOpen && CARRIAGEWAY_CLOSURES.includes(value)),
  );
}

export const closedButOpen: Rule = {
  id: 'closed-but-open',
  severity: 'warning',
  group: 'message',
  description: 'A road that is closed or blocked must have no open lanes and no capacity left.',
  why: 'One consumer routes traffic around the place, and another through it.',
  source: 'DATEX II data dictionary, Impact',
  remedy: 'Set numberOfOperationalLanes and capacityRemaining to 0, or send laneClosures or lanesBlocked.',
  element: {
    wants: (name) => name === 'numberOfOperationalLanes' || name === 'capacityRemaining',
    check(element) {
      const [value = 0, record] = [numberOf(element), recordOfImpact(element)];
      if (value <= 0 || !record || !closuresOf(record, true).length) return undefined;
      const isCapacity = element.name === 'capacityRemaining';
      // The open lanes are reported instead.
      if (isCapacity && numberOf(child(element.parent, 'numberOfOperationalLanes'))) return undefined;
      const normal = isCapacity ? 100 : originalLanesOf(element);
      const closures = closuresOf(record, normal !== undefined && value >= normal);
      const isLimited = LIMITS.some((name) => child(record, name)) || onlySideLanes(record);
      if (!closures.length || isLimited || readEnd(record)) return undefined;
      const lanes = normal ? `${value} of ${counted(normal, 'lane')}` : counted(value, 'lane');
      const left = isCapacity ? `${value} per cent of the capacity as remaining` : `${lanes} as open`;
      return { message: `The record says ${closures.join(' and ')}, but gives ${left}.` };
    },
  },
};
