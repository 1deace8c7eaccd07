import type { Position, Spot } from '../../shared/document/positions.ts';
import type { PredefinedLocation } from '../../shared/locations/predefined.ts';
import type { Finding, RuleCount } from '../../shared/model/finding.ts';
import type { RecordOutline, VersionedRecord } from '../../shared/model/situation.ts';
import type { NamespaceSlip } from '../../shared/schema/namespace-slips.ts';
import type { MayRepeat } from './finding-log.ts';
import { geometryJson } from './geometry-json.ts';
import type { ItemOutline } from './item-content.ts';

/**
 * An element that one of the schema's `xs:unique` constraints selects: its name, its key, and its spot. An `xs:ID` has
 * no name. `namesake` tells constraints apart that select one name in several namespaces.
 */
export type UniqueKey = [name: string, key: string, line: number, column: number, path: string, namesake?: number];

/** Records that stand outside the publication's situations, and so were not read. */
export interface MisplacedRecords {
  count: number;
  first: Spot;
}

/** What was found in a skeleton or in one piece. */
export interface RuleResult {
  /** `schemaPlaces` where libxml2 has yet to judge. */
  findings: MayRepeat<Finding & { schemaPlaces?: Position[] }>[];
  /** Findings past the limit for their rule. */
  omitted?: MayRepeat<RuleCount>[];
  keys: UniqueKey[];
  /** How many of the schema's findings look like a national extension. */
  national: number;
  slips?: NamespaceSlip<Spot>[];
  strays?: MisplacedRecords;
}

/** All that follows from one piece's bytes alone, with spots relative to the piece. The store caches it as JSON. */
export interface PieceResult extends RuleResult {
  items?: ItemOutline[];
  situationId?: string;
  records: RecordOutline[];
  placed: number;
  /** A location table or a predefined location could add to one of its records. */
  refers?: true;
  predefined?: PredefinedLocation[];
}

/** One version of a record as the store keeps it, in JSON. */
export interface RecordContent {
  summary: string;
  geometry: string | null;
  detour: string | null;
  refers: boolean;
}

export const contentOf = ({ summary, geometry, detour, refers }: VersionedRecord): RecordContent => ({
  summary: JSON.stringify(summary),
  geometry: geometry && geometryJson(geometry),
  detour: detour ? geometryJson(detour) : null,
  refers,
});

export const spotOfKey = ([, , line, column, path]: UniqueKey): Spot => ({ line, column, path });
