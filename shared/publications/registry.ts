import type { XmlElement } from '../document/element.ts';
import type { VersionedRecord } from '../model/situation.ts';
import { cameras } from './cameras/type.ts';
import { charging } from './charging/type.ts';
import { indexUnknown } from './items/rules/index-unknown.ts';
import { itemIdMissing } from './items/rules/item-id-missing.ts';
import { itemRepeated } from './items/rules/item-repeated.ts';
import { itemUnknown } from './items/rules/item-unknown.ts';
import { sensorStuck } from './items/rules/sensor-stuck.ts';
import { statusOld } from './items/rules/status-old.ts';
import { tableVersionDiffers } from './items/rules/table-version-differs.ts';
import { valueImpossible } from './items/rules/value-impossible.ts';
import { valueUnofficialMark } from './items/rules/value-unofficial-mark.ts';
import type { Layer } from './layer.ts';
import { measurements } from './measurements/type.ts';
import { parking } from './parking/type.ts';
import { predefinedLocations } from './predefined-locations/type.ts';
import { regulations } from './regulations/type.ts';
import type { Rule } from './rule.ts';
import { signs } from './signs/type.ts';
import { situations } from './situations/type.ts';
import type { PublicationPart, PublicationType, ReadOptions } from './type.ts';

export const PUBLICATION_TYPES: PublicationType[] = [
  situations,
  predefinedLocations,
  measurements,
  signs,
  parking,
  charging,
  regulations,
  cameras,
];

export const LAYERS: Layer[] = PUBLICATION_TYPES.flatMap(({ layer }) => layer ?? []);

export const nounOf = (layer: string): string => LAYERS.find(({ name }) => name === layer)?.noun ?? 'item';

/** The rules that hold for the items of every layer. */
export const ITEM_RULES: Rule[] = [
  itemRepeated,
  itemUnknown,
  tableVersionDiffers,
  indexUnknown,
  sensorStuck,
  itemIdMissing,
  valueImpossible,
  valueUnofficialMark,
  statusOld,
];

export const PARTS: PublicationPart[] = PUBLICATION_TYPES.flatMap(({ parts }) => parts);

/** An element is read by its own name, whatever its publication says that it is. */
export const partOfItem = (name: string): PublicationPart | undefined => PARTS.find((part) => part.isItem(name));

/** Whether a publication of this class carries records that the lifecycle follows. */
export const carriesRecords = (publication: string | null): boolean =>
  PARTS.some((part) => part.versioning && part.publication === publication);

export const readRecords = (element: XmlElement, options: ReadOptions): VersionedRecord[] =>
  partOfItem(element.name)?.read(element, options).group?.records ?? [];
