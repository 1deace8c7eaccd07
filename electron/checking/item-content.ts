import { hash } from 'node:crypto';
import type { XmlElement } from '../../shared/document/element.ts';
import type { Spot } from '../../shared/document/positions.ts';
import type { LayerDelivery } from '../../shared/model/message.ts';
import type { Locate } from '../../shared/model/situation.ts';
import type { ItemTerms } from '../../shared/publications/items/terms.ts';
import type { ReadDescription, ReadStatus } from '../../shared/publications/layer.ts';
import type { PartContent } from '../../shared/publications/type.ts';
import { kindOfSample, termsOfRow, termsOfStatus } from './item-terms.ts';
import { type PackedSample, packSample } from './packed-sample.ts';

/**
 * A row, a status or a sample, as far as the lifecycle and the rules need it. A sample has its kind in place of a
 * digest. The spot is relative to the piece, and missing for the piece itself.
 */
export type ItemOutline = [
  layer: string,
  side: LayerDelivery['side'],
  key: string,
  id: string,
  digest: string,
  terms: ItemTerms,
  spot: Spot | null,
  sample?: PackedSample,
];

/** A row or a status as the store keeps it, in JSON. Only the details of one item need the `rest`. */
export interface ItemContent {
  brief: string;
  rest: string | null;
}

function contentOf({ element: _, facts, details, values, ...item }: ReadDescription | ReadStatus): ItemContent {
  const plain = values.map(({ element: _, flaw: __, ...value }) => value);
  return {
    brief: JSON.stringify({ ...item, values: plain }),
    rest: facts?.length || details !== undefined ? JSON.stringify({ facts, details }) : null,
  };
}

/** What a piece gives to the layers. With `contents`, it is for the store, and they are added to it in the same order. */
export function outlineItems(
  piece: XmlElement,
  read: PartContent,
  locate: Locate,
  contents: ItemContent[] | undefined,
): ItemOutline[] | undefined {
  const outlines: ItemOutline[] = [];
  for (const side of ['descriptions', 'statuses', 'samples'] as const) {
    for (const item of read[side] ?? []) {
      const terms = side === 'descriptions' ? termsOfRow(item) : termsOfStatus(item);
      const spot = item.element === piece ? null : locate(item.element);
      const outline: ItemOutline = [item.layer, side, item.key, item.id, '', terms, spot];
      outlines.push(outline);
      if (side === 'samples') {
        outline[4] = kindOfSample(item);
        if (contents) outline[7] = packSample(item);
      } else if (contents) {
        const content = contentOf(item);
        outline[4] = hash('sha1', content.brief + content.rest, 'base64').slice(0, 16);
        contents.push(content);
      }
    }
  }
  return outlines.length ? outlines : undefined;
}
