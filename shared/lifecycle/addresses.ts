import type { KnownRecord } from './change.ts';

/** The name of a supplier's main address, where one is needed. */
export const MAIN_ADDRESS = '';

/** The addresses that carry a record. The first gave its present state. */
export const addressesOf = ({ addresses = [MAIN_ADDRESS] }: Pick<KnownRecord, 'addresses'>): string[] => addresses;

/** Most suppliers have one address, and store nothing about it. */
export const asStored = (addresses: string[]): KnownRecord['addresses'] =>
  addresses.length === 1 && addresses[0] === MAIN_ADDRESS ? undefined : addresses;

export const otherAddresses = (known: KnownRecord | undefined, address: string): string[] =>
  known?.state === 'live' ? addressesOf(known).filter((one) => one !== address) : [];
