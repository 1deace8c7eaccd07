import { hash } from 'node:crypto';
import type { XmlElement } from '../../shared/document/element.ts';
import type { Spot } from '../../shared/document/positions.ts';
import type { Locate } from '../../shared/model/situation.ts';
import type { Description, ReadDescription, ReadStatus, Status } from '../../shared/publications/layer.ts';
import type { PartContent } from '../../shared/publications/type.ts';
import { type PackedSample, packSample } from './packed-sample.ts';

export type Side = 'descriptions' | 'statuses';

/** A table's row or a status, as far as the lifecycle needs it. The spot is relative to its piece. */
export type ItemOutline = [layer: string, side: Side, key: string, id: string, digest: string, spot?: Spot];
export type SampleOutline = [layer: string, sample: PackedSample, spot?: Spot];

/** The same as the store keeps it, in JSON. Only the details of one item need the `rest`. */
export interface ItemContent {
  brief: string;
  rest: string | null;
}

export type Brief = Omit<Description & Status, 'facts' | 'details'>;

export interface PieceItems {
  items?: ItemOutline[];
  samples?: SampleOutline[];
}

function contentOf({ element: _, facts, details, values, ...item }: ReadDescription | ReadStatus): ItemContent {
  const plain = values.map(({ element: _, flaw: __, ...value }) => value);
  return {
    brief: JSON.stringify({ ...item, values: plain }),
    rest: facts?.length || details !== undefined ? JSON.stringify({ facts, details }) : null,
  };
}

/** Notes in a piece's result what it gives to the layers, and returns the contents of its `items`. */
export function addItems(result: PieceItems, piece: XmlElement, read: PartContent, locate: Locate): ItemContent[] {
  const spotOf = ({ element }: { element: XmlElement }): [Spot?] => (element === piece ? [] : [locate(element)]);
  const contents: ItemContent[] = [];
  const items: ItemOutline[] = [];
  for (const side of ['descriptions', 'statuses'] as const) {
    for (const item of read[side] ?? []) {
      const content = contentOf(item);
      const digest = hash('sha1', content.brief + content.rest, 'base64').slice(0, 16);
      contents.push(content);
      items.push([item.layer, side, item.key, item.id, digest, ...spotOf(item)]);
    }
  }
  const samples = read.samples?.map((sample): SampleOutline => [sample.layer, packSample(sample), ...spotOf(sample)]);
  if (items.length) result.items = items;
  if (samples?.length) result.samples = samples;
  return contents;
}
