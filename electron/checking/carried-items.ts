import { rebased, type Spot } from '../../shared/document/positions.ts';
import type { LayerDelivery } from '../../shared/model/message.ts';
import { partOfItem } from '../../shared/publications/registry.ts';
import type { PublicationPart } from '../../shared/publications/type.ts';
import type { ItemContent } from './item-content.ts';
import type { PackedSample } from './packed-sample.ts';
import type { DispatchOptions } from './piece-dispatcher.ts';

/** A table's row or a status in a message. Its content is either at hand, or kept with a piece. */
export interface CarriedItem {
  key: string;
  id: string;
  digest: string;
  messageId: string;
  spot: Spot;
  pieceId: number | undefined;
  ordinal: number;
  content: ItemContent | undefined;
}

/** What one publication of a message gives to one side of one layer. */
export interface CarriedGroup extends Pick<LayerDelivery, 'layer' | 'side'> {
  part: PublicationPart;
  items: CarriedItem[];
  samples: { sample: PackedSample; spot: Spot }[];
}

/** Gathers what the pieces of a message give to the layers. */
export class CarriedItems {
  readonly groups: CarriedGroup[] = [];
  hasPieces = false;

  readonly add: DispatchOptions['onResult'] = ({ items, samples }, piece, kept, contents) => {
    this.hasPieces = true;
    const part = (items ?? samples) && partOfItem(piece.name);
    if (!part) return;
    for (const [ordinal, [layer, side, key, id, digest, within]] of (items ?? []).entries()) {
      const spot = within ? rebased(piece.spot, within) : piece.spot;
      const content = kept ? undefined : contents?.[ordinal];
      this.#group(part, layer, side).items.push({
        key,
        id,
        digest,
        messageId: '',
        spot,
        pieceId: kept?.id,
        ordinal,
        content,
      });
    }
    for (const [layer, sample, within] of samples ?? [])
      this.#group(part, layer, 'samples').samples.push({
        sample,
        spot: within ? rebased(piece.spot, within) : piece.spot,
      });
  };

  #group(part: PublicationPart, layer: string, side: CarriedGroup['side']): CarriedGroup {
    for (const group of this.groups)
      if (group.part === part && group.layer === layer && group.side === side) return group;
    const group = { part, layer, side, items: [], samples: [] };
    this.groups.push(group);
    return group;
  }
}
