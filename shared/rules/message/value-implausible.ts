import { isTrue, numberOf } from '../../datex/values.ts';
import { child } from '../../document/element.ts';
import type { Rule } from '../../publications/rule.ts';

const ANY = Number.POSITIVE_INFINITY;
/** What the schema leaves open: the least, the most and the unit. */
const RANGES = new Map<string, [number, number, string]>([
  ['temporarySpeedLimit', [5, 200, 'km/h']],
  ['speed', [0, 400, 'km/h']],
  ['delayTimeValue', [0, ANY, 'seconds']],
  ['travelTime', [0, ANY, 'seconds']],
  ['duration', [0, ANY, 'seconds']],
  ['lengthAffected', [0, ANY, 'metres']],
  ['capacityRemaining', [0, ANY, 'per cent']],
  ['bearing', [0, 360, 'degrees']],
  ['directionBearing', [0, 360, 'degrees']],
]);

export const valueImplausible: Rule = {
  id: 'value-implausible',
  severity: 'warning',
  group: 'message',
  description: 'A speed, duration, length or bearing must be one that can occur.',
  why: 'The schema takes any number, so consumers show it or add it to an average.',
  remedy: 'Check the unit. Leave out a value that is not known, or mark a measurement with dataError.',
  element: {
    wants: (name) => RANGES.has(name),
    check(element) {
      const [value, range] = [numberOf(element), RANGES.get(element.name)];
      if (value === undefined || !range) return undefined;
      const [least, most, unit] = range;
      if ((value >= least && value <= most) || isTrue(child(element.parent, 'dataError'))) return undefined;
      const said = `<${element.name}> is ${value} ${unit}`;
      // So many suppliers write -1 for "not measured" that their consumers expect it.
      if (value === -1) return { severity: 'info', message: `${said}, which seems to stand for no value.` };
      return {
        message: `${said}; anything ${value < least ? `under ${least}` : `over ${most}`} is implausible.`,
        schemaPlaces: [element],
      };
    },
  },
};
