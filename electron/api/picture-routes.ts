import { Hono } from 'hono';
import { pulledAddresses } from '../../shared/contract/suppliers/addresses.ts';
import type { SettingsFile } from '../config/settings-file.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { fetchPicture } from '../exchange/picture.ts';
import { UserError } from '../platform/user-error.ts';
import type { Store } from '../storage/store.ts';
import { input, knownSupplier } from './input.ts';
import { itemQuery, layerParam, storedItem } from './layer-routes.ts';

const HEADERS = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };

/** The request names an item and never an address, so only a supplier's own links can be fetched. */
export function pictureRoutes(needs: { store: Store; suppliers: SupplierDirectory; settings: SettingsFile }) {
  return new Hono().get('/:layer/picture', layerParam, input('query', itemQuery), async (c) => {
    const { supplierId, values } = await storedItem(needs.store, c.req.valid('param').layer, c.req.valid('query'));
    const link = values.find(({ quantity }) => quantity === 'url')?.value;
    if (typeof link !== 'string') throw new UserError('The supplier gives no link to a picture of this item.', 404);
    const homes = pulledAddresses(knownSupplier(needs.suppliers, supplierId)).map(({ source }) => source.url);
    const { proxy } = needs.settings.get();
    const { type, bytes } = await fetchPicture({ link, homes, proxy, signal: c.req.raw.signal });
    return c.body(bytes, 200, { ...HEADERS, 'content-type': type });
  });
}
