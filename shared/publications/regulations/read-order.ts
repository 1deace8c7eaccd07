import { digestOf } from '../../datex/digest.ts';
import { enumOf, labelOf } from '../../datex/values.ts';
import { child, children, descendant, textOf, type XmlElement } from '../../document/element.ts';
import { readPlaceNames } from '../../locations/place-names.ts';
import { readSites } from '../../locations/sites.ts';
import type { Fact, ItemValue } from '../../model/item.ts';
import type { Validity } from '../../model/record.ts';
import { MADE_UP_ID, type ReadingContext } from '../../model/situation.ts';
import { anyChild, factsOf, type Identity, identityIn, identityOf, wordsIn } from '../items/fields.ts';
import type { ItemPlace, ReadDescription } from '../layer.ts';
import { allOf, anyOf } from './combine-validities.ts';
import { locationsOf, ownLocation, ownValidity, validityOf } from './conditions.ts';
import { layer } from './layer.ts';
import { measureWords, regulationFacts, speedLimitOf } from './wording.ts';

/** The statuses of orders, regulations and zones under which they do not apply. */
const NOT_IN_FORCE = new Map<string | undefined, Validity['status']>([
  ['planned', 'planned'],
  ['scheduled', 'planned'],
  ['beingSetUp', 'planned'],
  ['madeButNotImplemented', 'planned'],
  ['withdrawn', 'suspended'],
  ['inactive', 'suspended'],
  ['suspended', 'suspended'],
]);
/** The standard gives these no id. */
const WITHOUT_ID = ['activatedRegulation', 'adHocTrafficRegulation', 'dynamicTrafficRegulation'];
const PARTS = ['trafficRegulationOrder', 'trafficRegulation', 'controlledZoneRegulation'];

export const isOrder = (name: string): boolean => PARTS.includes(name) || WITHOUT_ID.includes(name);

/** A zone holds orders, and an order regulations. */
const partsOf = (element: XmlElement): XmlElement[] => element.children.filter(({ name }) => PARTS.includes(name));

const withParts = (element: XmlElement): XmlElement[] => [element, ...partsOf(element).flatMap(withParts)];

function whenInForce(element: XmlElement, context: ReadingContext): Validity | undefined {
  const status = NOT_IN_FORCE.get(enumOf(child(element, 'status')));
  return allOf([
    status && { status },
    ownValidity(element, context),
    validityOf(child(element, 'condition'), context),
    anyOf(partsOf(element).map((part) => whenInForce(part, context))),
  ]);
}

function placeOf(all: XmlElement[], context: ReadingContext): ItemPlace | undefined {
  const stated = all.flatMap((part) => [ownLocation(part) ?? [], locationsOf(child(part, 'condition'))].flat());
  // The regulations of one order often repeat its place.
  const locations = [...new Map(stated.map((location) => [digestOf(location), location])).values()];
  if (locations.length === 0) locations.push(...children(all[0], 'controlledZoneSummary'));
  return locations[0] && { sites: readSites(locations, context).sites, names: readPlaceNames(locations[0]) };
}

function orderIdentity(element: XmlElement): Identity {
  if (!WITHOUT_ID.includes(element.name)) return identityIn(element);
  const id = textOf(element, 'regulationId') ?? `${MADE_UP_ID}${digestOf(element)}`;
  return identityOf(element) ?? identityOf(child(element, 'trafficRegulation')) ?? { id, key: id };
}

/** Regulations that differ only in their place are told once. */
function factsOfAll(regulations: XmlElement[], context: ReadingContext): Fact[] {
  const alike = Map.groupBy(
    regulations.map((regulation) => regulationFacts(regulation, context)),
    (facts) => JSON.stringify(facts.filter(([label]) => label !== 'Where')),
  );
  return [...alike].flatMap(([common, all]) => {
    const places = new Set(all.flat().flatMap(([label, text]) => (label === 'Where' ? text : [])));
    return [...(JSON.parse(common) as Fact[]), ...factsOf(['Where', [...places].join('; ')])];
  });
}

/** Reads a zone, an order, or a regulation that stands alone. */
export function readOrder(element: XmlElement, context: ReadingContext): ReadDescription {
  const all = withParts(element);
  const first = (name: string): string | undefined => all.map((part) => labelOf(child(part, name))).find(Boolean);
  const regulations = all.filter((part) => anyChild(part, 'typeOfRegulation', 'condition'));
  const measures = regulations.flatMap((regulation) => children(regulation, 'typeOfRegulation'));
  const limits = measures.flatMap((measure) => speedLimitOf(measure) ?? []).sort((a, b) => a - b);
  const kind = wordsIn(children(element, 'controlledZoneType')) || [...new Set(measures.map(measureWords))].join(', ');
  const values: Record<string, ItemValue['value'] | undefined> = {
    kind,
    'speed-limit': limits[0],
    status: enumOf(child(element, 'status')),
    authority: first('issuingAuthority'),
  };
  return {
    layer: layer.name,
    ...orderIdentity(element),
    name: first('name') ?? first('description') ?? first('regulationId'),
    place: placeOf(all, context),
    validity: whenInForce(element, context) ?? {},
    values: Object.entries(values).flatMap(([quantity, value]) => (value ? { quantity, value, element } : [])),
    facts: [
      ...factsOfAll(regulations, context),
      ...factsOf(
        ['Reason', wordsIn(all.flatMap((part) => children(part, 'reason')))],
        ['Reference', first('regulationId')],
        ['Website', textOf(descendant(element, 'urlForFurtherInformation') ?? descendant(element, 'publicUrl'))],
      ),
    ],
    element,
  };
}
