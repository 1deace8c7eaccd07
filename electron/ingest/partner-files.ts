import { visit, type XmlElement } from '../../shared/document/element.ts';
import type { MessageHead } from '../../shared/model/message.ts';
import type { Supplier } from '../../shared/model/supplier.ts';
import { isPiece } from '../../shared/publications/pieces.ts';
import { partOfItem } from '../../shared/publications/registry.ts';
import { DISTINCTIVE_ID } from '../checking/checked-tables.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import type { Store } from '../storage/store.ts';

/** Enough to get past the sites that are newer than a table, which may all stand first. */
const MOST_IDS = 200;

interface FirstItem {
  layer: string;
  id: string;
  isRow: boolean;
}

function firstItems(document: XmlElement): FirstItem[] {
  const pieces: XmlElement[] = [];
  visit(document, (element) => void (pieces.length < MOST_IDS && isPiece(element) && pieces.push(element)));
  return pieces.flatMap((piece) => {
    const part = partOfItem(piece.name);
    const { descriptions = [], statuses = [], samples = [] } = (part?.fills && part.read(piece, { context: {} })) ?? {};
    const all = [...descriptions, ...statuses, ...samples].slice(0, MOST_IDS);
    return all.map(({ layer, id }, index) => ({ layer, id, isRow: index < descriptions.length }));
  });
}

/**
 * The supplier of opened files that has the table to a file's statuses, or the statuses to its table. `document` is the
 * start of the file. A publisher does not always give both the same creator, so their ids count too.
 */
export function partnerOf(
  { suppliers, store }: { suppliers: SupplierDirectory; store: Store },
  document: XmlElement,
  { creator }: MessageHead,
  among: Supplier[] = suppliers.list(),
): Supplier | undefined {
  const items = firstItems(document).slice(0, MOST_IDS);
  const [first] = items;
  if (!first) return undefined;
  const candidates = among.flatMap((supplier) => {
    if (supplier.source.kind !== 'file') return [];
    const has = (isRow: boolean, layer: string, id?: string): boolean =>
      store.items.has({ supplierId: supplier.id, layer, id, isRow });
    const shared = items.filter(({ layer, id, isRow }) => has(!isRow, layer, id));
    const isSameCreator =
      creator !== null && store.messages.list({ supplierId: supplier.id, limit: 1 })[0]?.creator === creator;
    const isLacking = has(!first.isRow, first.layer) && !has(first.isRow, first.layer);
    const fits = isSameCreator ? shared.length > 0 || isLacking : shared.some(({ id }) => id.length >= DISTINCTIVE_ID);
    return fits ? { supplier, rank: 2 * shared.length + Number(isLacking) } : [];
  });
  return candidates.sort((a, b) => b.rank - a.rank)[0]?.supplier;
}
