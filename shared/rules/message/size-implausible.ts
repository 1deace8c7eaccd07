import { numberOf } from '../../datex/values.ts';
import type { Rule } from '../../publications/rule.ts';

interface Unit {
  name: string;
  /** The smaller units that are sent by mistake, each with how many of it make one. */
  mistakes: [string, number][];
}

const METRES: Unit = {
  name: 'metres',
  mistakes: [
    ['centimetres', 100],
    ['millimetres', 1000],
  ],
};
const TONNES: Unit = { name: 'tonnes', mistakes: [['kilograms', 1000]] };

/** Each bound leaves room for an abnormal load. The names that end in "Attribute" are those of a sign's pictogram. */
// biome-ignore format: one measure a line
const MEASURES: [most: number, unit: Unit, ...names: string[]][] = [
  [15, METRES, 'vehicleHeight', 'heightAttribute', 'vehicleWidth', 'widthAttribute', 'residualLaneWidth'],
  [100, METRES, 'residualRoadWidth'],
  [150, METRES, 'vehicleLength'],
  [1000, TONNES, 'grossVehicleWeight', 'weightAttribute'],
  [500, TONNES, 'grossTrailerWeight'],
  [100, TONNES, 'axleWeight', 'heaviestAxleWeight', 'maximumPermittedAxleWeight', 'weightPerAxleAttribute'],
];
const BOUNDS = new Map(MEASURES.flatMap(([most, unit, ...names]) => names.map((name) => [name, { most, unit }])));

export const sizeImplausible: Rule = {
  id: 'size-implausible',
  severity: 'warning',
  group: 'message',
  description: "A vehicle's size and weight, and the width left of a road, must be in metres and tonnes.",
  why: 'A limit in centimetres or kilograms applies to no vehicle, so lorries are routed under the low bridge.',
  source: 'DATEX II data dictionary, VehicleCharacteristics',
  remedy: 'Send metres and tonnes: 3.8 for 380 cm, and 7.5 for 7,500 kg.',
  element: {
    wants: (name) => BOUNDS.has(name),
    check(element) {
      const [value = 0, bound] = [numberOf(element), BOUNDS.get(element.name)];
      if (!bound || (value >= 0 && value <= bound.most)) return undefined;
      const said = `<${element.name}> is ${value} ${bound.unit.name}`;
      if (value < 0) return { message: `${said}; anything under 0 is implausible.` };
      const [meant] = bound.unit.mistakes.find(([, inOne]) => value / inOne <= bound.most) ?? [];
      return {
        message: `${said}; anything over ${bound.most} is implausible.${meant ? ` It may be in ${meant}.` : ''}`,
      };
    },
  },
};
