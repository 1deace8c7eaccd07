import { originOf, pullSourceOf } from '../../../shared/contract/suppliers/addresses.ts';
import type { UpdateSetting } from '../../../shared/model/message.ts';
import type { FurtherAddress, Supplier, SupplierInput } from '../../../shared/model/supplier.ts';
import { UserError } from '../../platform/user-error.ts';
import { type AddressOptions, requestFromArguments, sourceFromArguments } from './address-arguments.ts';
import type { Secrets } from './secrets.ts';

export interface PolledOptions extends AddressOptions {
  supplier: string;
  address?: string;
  removeAddress?: string;
  every?: number;
  updates?: UpdateSetting;
  crs?: string;
}

type Change = { input: SupplierInput; secrets: Secrets };

const noSuchAddress = (supplier: string, name: string): UserError =>
  new UserError(`"${supplier}" has no address named "${name}".`);

/** For a supplier that pushes, the address becomes its snapshot address: its push address must not be lost. */
function withMainAddress(known: Supplier | undefined, url: string | undefined, options: PolledOptions): Change {
  const remembered = known && pullSourceOf(known.source);
  const address = url ?? remembered?.url;
  if (!address && known?.addresses?.length) return { input: known, secrets: {} };
  if (!address) throw new UserError(`No address is remembered for "${options.supplier}". Give one to poll.`);
  const { source: given, secrets } = sourceFromArguments(address, options, remembered, known?.addresses);
  const pulled = { ...given, intervalSeconds: options.every ?? given.intervalSeconds };
  const source = known?.source.kind === 'push' ? { ...known.source, snapshot: pulled } : pulled;
  return { input: { ...known, name: options.supplier, source, updates: options.updates ?? known?.updates }, secrets };
}

function withFurtherAddress(
  known: Supplier | undefined,
  name: string,
  url: string | undefined,
  options: PolledOptions,
): Change {
  if (!known) throw new UserError(`There is no supplier "${options.supplier}". Poll its main address first.`);
  const { addresses = [] } = known;
  const before = addresses.find((one) => one.name === name);
  const address = url ?? before?.url;
  if (!address) throw noSuchAddress(known.name, name);
  const { request, secrets } = requestFromArguments(options);
  const kept = before && originOf(before.url) === originOf(address) ? before : {};
  const { soap, every: intervalSeconds = before?.intervalSeconds, updates = before?.updates } = options;
  const after = { ...kept, ...request, ...(soap && { soap }), name, url: address, intervalSeconds, updates };
  const listed = before ? addresses.map((one) => (one === before ? after : one)) : [...addresses, after];
  return { input: { ...known, addresses: listed as FurtherAddress[] }, secrets };
}

/** The supplier as the arguments of `poll` leave it. */
export function settingsFromArguments(
  known: Supplier | undefined,
  url: string | undefined,
  options: PolledOptions,
): Change {
  const { address, removeAddress, crs = known?.crs } = options;
  const { input, secrets } =
    address === undefined
      ? withMainAddress(known, url, options)
      : withFurtherAddress(known, address.trim(), url, options);
  const addresses = input.addresses?.filter(({ name }) => name !== removeAddress);
  if (removeAddress !== undefined && addresses?.length === input.addresses?.length)
    throw noSuchAddress(options.supplier, removeAddress);
  return { input: { ...input, addresses, crs }, secrets };
}
