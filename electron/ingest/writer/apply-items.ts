import { type ItemTiming, NEW_SOURCE, orderItemDelivery } from '../../../shared/lifecycle/items.ts';
import { modeOf } from '../../../shared/lifecycle/mode.ts';
import type { SupplierClock } from '../../../shared/lifecycle/supplier-clock.ts';
import type { LayerDelivery } from '../../../shared/model/message.ts';
import { PARTS } from '../../../shared/publications/registry.ts';
import type { CarriedGroup, CarriedItem } from '../../checking/carried-items.ts';
import type { Database } from '../../storage/database/database.ts';
import { isRepeatedBody } from '../../storage/database/messages.ts';
import { writeLastTable } from '../../storage/items/last-table.ts';
import { findSource, readSources, type SourceName, sampleSource, writeSource } from '../../storage/items/sources.ts';
import { moveSpots } from '../../storage/items/spots.ts';
import { writeItems } from '../../storage/items/write.ts';
import { addSamples, type CarriedSample } from '../../storage/samples/add.ts';
import type { DeliveryPart } from './apply.ts';
import { checkStatuses } from './check-items.ts';

type Target = Pick<CarriedGroup, 'part' | 'layer' | 'side'>;

/** What a delivery did to one source of items. */
export interface AppliedLayer {
  name: SourceName;
  sourceId: number;
  items: CarriedItem[];
  clockBefore: SupplierClock;
  followsParts?: true;
  timing: ItemTiming;
  delivery: LayerDelivery;
}

const isSame = (a: Target, b: Target): boolean => a.part === b.part && a.layer === b.layer && a.side === b.side;

const sourceNameOf = ({ receipt }: DeliveryPart, { part, layer, side }: Target): SourceName => ({
  supplierId: receipt.supplierId,
  address: receipt.arrival.address ?? '',
  publication: part.publication,
  layer,
  side,
});

/**
 * The layers that a delivery speaks of: those it has items for, and those it leaves empty. Files and pushes of one
 * publication may each hold another layer, and pieces that no reader knows do not make a message empty.
 */
function targetsOf(parts: DeliveryPart[], { message }: DeliveryPart): Target[] {
  const carried = parts.flatMap(({ carried }) => carried.groups);
  const whole = parts.some(({ carried }) => carried.hasPieces)
    ? carried.flatMap(({ part }) => (message.arrival.channel === 'pull' ? part : []))
    : PARTS.filter(({ publication }) => publication === (message.extension ?? message.publication));
  const filled = whole.flatMap(
    (part) => part.fills?.layers.map((layer) => ({ part, layer, side: part.fills?.with })) ?? [],
  );
  return [...carried, ...(filled as Target[])].filter(
    (target, index, all) => all.findIndex((other) => isSame(target, other)) === index,
  );
}

function applyTo(database: Database, parts: DeliveryPart[], target: Target): AppliedLayer | undefined {
  const [first, last] = [parts[0] as DeliveryPart, parts.at(-1) as DeliveryPart];
  const { arrival, exchange, publicationTime } = first.message;
  const { layer, side } = target;
  const items = parts.flatMap(({ carried }) => carried.groups.find((group) => isSame(group, target))?.items ?? []);
  const unchanged = last.carried.groups.find((group) => isSame(group, target))?.unchanged;
  const count = unchanged ?? items.length;
  const name = sourceNameOf(last, target);
  const known = findSource(database, name);
  const mode = modeOf({ carriesRecords: true, situations: count, exchange }, arrival, last.receipt.settings.updates);
  if (!count && (!known || mode !== 'snapshot')) return undefined;
  const timing = orderItemDelivery(known?.state ?? NEW_SOURCE, {
    isSnapshot: mode === 'snapshot',
    publicationTime: publicationTime ?? exchange.generatedAt,
    now: last.receipt.clock,
    address: arrival.channel === 'pull' ? (arrival.undated ?? arrival.source) : undefined,
    isRepeat: () => isRepeatedBody(database, first.message),
    messageIds: parts.map(({ message }) => message.id),
    isEmptyTable: !count && side === 'descriptions',
    tables: side === 'descriptions' ? parts.flatMap(({ carried }) => carried.tables.held) : [],
    morePartsFollow: last.message.exchange.morePartsFollow,
  });
  const { effect } = timing;
  const { receivedAt, id: lastId } = last.message;
  const publishedAt = publicationTime ?? exchange.generatedAt ?? receivedAt;
  const deliveries = parts.map(({ message }) => ({
    messageId: message.id,
    // What came before a snapshot's first page is what the snapshot may have left out.
    effect: effect === 'snapshot' && message !== first.message ? ('update' as const) : effect,
    receivedAt,
    publishedAt,
  }));
  const id = writeSource(database, name, timing.state, deliveries);
  const delivery: LayerDelivery = { layer, side, items: count, effect };
  if (unchanged && effect !== 'none') {
    delivery.changes = { added: 0, updated: 0, ended: 0 };
    if (effect === 'snapshot') moveSpots(database, id, lastId);
  } else if (side !== 'samples' && effect !== 'none')
    delivery.changes = writeItems(database, { id, side }, items, timing, lastId);
  return {
    name,
    sourceId: id,
    items,
    clockBefore: known?.state.clock ?? {},
    followsParts: known?.state.awaitsParts,
    timing,
    delivery,
  };
}

/** A message is one delivery to the store of samples, whatever layers it has. */
function addSamplesOf(database: Database, part: DeliveryPart, last: DeliveryPart): void {
  const groups = part.carried.groups.filter(({ side }) => side === 'samples');
  if (!groups[0]) return;
  const { supplierId, id: messageId, publicationTime, exchange } = part.message;
  const { receivedAt, layers = [] } = last.message;
  const publishedAt = publicationTime ?? exchange.generatedAt ?? receivedAt;
  const effect = layers.find(({ side }) => side === 'samples')?.effect ?? 'update';
  const source = sampleSource(sourceNameOf(part, groups[0]));
  const from = { supplierId, messageId, source, receivedAt, publishedAt, effect };
  addSamples(
    database,
    from,
    groups.flatMap(({ items }) => items as CarriedSample[]),
  );
}

/** No delivery would ever end the items of an address that was taken out of the settings. */
function endRemovedAddresses(database: Database, { receipt, message }: DeliveryPart): LayerDelivery[] {
  const { supplierId, settings, id: messageId } = receipt;
  const listed = settings.addresses?.map(({ name }) => name);
  const removed = (listed ? readSources(database, { supplierId }) : []).filter(
    ({ address, state }) => address && !listed?.includes(address) && !state.isRemoved,
  );
  return removed.map((source) => {
    writeLastTable(database, { supplierId, arrival: source });
    const { receivedAt } = message;
    const [effect, state] = ['snapshot', { ...NEW_SOURCE, isRemoved: true }] as const;
    writeSource(database, source, state, [{ messageId, effect, receivedAt, publishedAt: receivedAt }]);
    const changes = writeItems(
      database,
      source,
      [],
      { effect, state, time: undefined, predatesSnapshot: false },
      messageId,
    );
    return { layer: source.layer, side: source.side, items: 0, effect, changes };
  });
}

/** Applies a whole delivery to the layers, inside the caller's transaction, and notes its effect in its last part. */
export function applyItems(database: Database, parts: DeliveryPart[]): AppliedLayer[] {
  const last = parts.at(-1) as DeliveryPart;
  if (last.message.outcome === 'unreadable') return [];
  const applied = targetsOf(parts, last).flatMap((target) => applyTo(database, parts, target) ?? []);
  const layers = [...applied.map(({ delivery }) => delivery), ...endRemovedAddresses(database, last)];
  if (layers.length) last.message.layers = layers;
  if (!applied.length) return [];
  for (const part of parts) {
    addSamplesOf(database, part, last);
    for (const group of part.carried.groups.filter(({ side }) => side !== 'descriptions')) {
      const own = applied.find(({ items }) => items.includes(group.items[0] as CarriedItem));
      if (own) checkStatuses(database, part, group, own);
    }
  }
  if (applied.some(({ timing }) => timing.effect !== 'none')) return applied;
  for (const { message } of parts) if (message.outcome === 'no-situations') message.outcome = 'outdated';
  return applied;
}
