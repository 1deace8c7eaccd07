import { quoted } from '../../shared/base/wording.ts';
import { visit, type XmlElement } from '../../shared/document/element.ts';
import { rebased, type Spot } from '../../shared/document/positions.ts';
import type { LayerDelivery } from '../../shared/model/message.ts';
import type { Locate } from '../../shared/model/situation.ts';
import { identityOf } from '../../shared/publications/items/fields.ts';
import type { CheckedItem, TableNames } from '../../shared/publications/items/terms.ts';
import { partOfItem } from '../../shared/publications/registry.ts';
import type { PublicationPart } from '../../shared/publications/type.ts';
import type { FindingLog } from './finding-log.ts';
import type { ItemContent } from './item-content.ts';
import type { PackedSample } from './packed-sample.ts';
import type { DispatchOptions } from './piece-dispatcher.ts';

/** A row, a status or a sample in a message. For the store, its content is at hand, kept with a piece, or packed. */
export interface CarriedItem extends CheckedItem {
  digest: string;
  messageId: string;
  spot: Spot;
  pieceId: number | undefined;
  ordinal: number;
  content: ItemContent | undefined;
  sample: PackedSample | undefined;
}

/** What one publication of a message gives to one side of one layer. */
export interface CarriedGroup extends Pick<LayerDelivery, 'layer' | 'side'> {
  part: PublicationPart;
  items: CarriedItem[];
  /** In place of `items`: so many rows, which are those of the source's last delivery. */
  unchanged?: number;
}

const TABLE = /Table$/;
const TABLE_REFERENCE = /tableReference$/i;

/** Gathers what the pieces of a message give to the layers. */
export class CarriedItems {
  readonly groups: CarriedGroup[] = [];
  readonly tables: TableNames = { held: [], referred: [] };
  hasPieces = false;

  readonly add: DispatchOptions['onResult'] = ({ items }, piece, kept, contents) => {
    this.hasPieces = true;
    const part = items && partOfItem(piece.name);
    if (!part) return;
    for (const [ordinal, [layer, side, key, id, digest, terms, within, sample]] of items.entries()) {
      const spot = within ? rebased(piece.spot, within) : piece.spot;
      const content = kept ? undefined : contents?.[ordinal];
      const item = { key, id, digest, terms, messageId: '', spot, pieceId: kept?.id, ordinal, content, sample };
      this.#group(part, layer, side).items.push(item);
    }
  };

  /** After the last piece. `root` is the skeleton's. */
  finish(root: XmlElement, locate: Locate, log: FindingLog): void {
    if (!this.groups.length) return;
    visit(root, (element) => {
      const name = 'id' in element.attributes && identityOf(element);
      if (!name) return;
      const { id, version } = name;
      if (TABLE.test(element.name)) this.tables.held.push({ id, version });
      else if (TABLE_REFERENCE.test(element.name)) this.tables.referred.push({ id, version, spot: locate(element) });
    });
    for (const group of this.groups) reportRepeats(group, log);
  }

  #group(part: PublicationPart, layer: string, side: CarriedGroup['side']): CarriedGroup {
    for (const group of this.groups)
      if (group.part === part && group.layer === layer && group.side === side) return group;
    const group = { part, layer, side, items: [] };
    this.groups.push(group);
    return group;
  }
}

function reportRepeats({ layer, side, items }: CarriedGroup, log: FindingLog): void {
  const [keys, seen] = [new Set<string>(), new Map<string, Spot>()];
  for (const { key } of items) keys.add(key);
  if (keys.size === items.length) return;
  for (const { key, id, digest, terms, spot } of items) {
    const name = `${key} ${terms.time} ${side === 'samples' && digest}`;
    const first = seen.get(name);
    if (!first) {
      seen.set(name, spot);
      continue;
    }
    const what = side === 'descriptions' ? 'is in the table' : 'has a status for the same time';
    const message = `${quoted(id)} ${what} already, at line ${first.line}, column ${first.column}.`;
    log.notice('item-repeated', { at: spot, message, group: `${layer} ${side}` });
  }
}
