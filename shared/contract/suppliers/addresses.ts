import type { FurtherAddress, PullSource, Source, SupplierSettings } from '../../model/supplier.ts';

/** The settings that say where a supplier's deliveries come from. */
export type Connection = Pick<SupplierSettings, 'source' | 'addresses'>;

export interface PulledAddress {
  /** Missing for the main one. */
  name?: string;
  source: PullSource;
  updates?: FurtherAddress['updates'];
}

export const originOf = (url: string): string | undefined => URL.parse(url)?.origin;

/** The address that a source pulls, if it pulls any. */
export function pullSourceOf(source: Source): PullSource | undefined {
  if (source.kind === 'push') return source.snapshot;
  return source.kind === 'http' || source.kind === 'soap' ? source : undefined;
}

function inherited(main: PullSource | undefined, url: string): Partial<PullSource> {
  const { timeoutSeconds = 30, proxy } = main ?? {};
  if (!main || originOf(main.url) !== originOf(url)) return { timeoutSeconds, proxy };
  const { auth, headers, tls, requestsPerMinute, nothingNewOn422 } = main;
  return { timeoutSeconds, proxy, auth, headers, tls, requestsPerMinute, nothingNewOn422 };
}

/** A further address with what it shares with the main one. Credentials are shared only within one origin. */
export function resolveAddress(
  source: Source,
  { name, updates = 'auto', soap, action, ...own }: FurtherAddress,
): PulledAddress {
  const main = pullSourceOf(source);
  const stated = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
  const soapVersion = main?.kind === 'soap' ? main.soapVersion : undefined;
  const profile = soap ? { kind: 'soap', version: soap, soapVersion, action } : { kind: 'http' };
  return { name, updates, source: { ...inherited(main, own.url), ...stated, ...profile } as PullSource };
}

export const furtherAddresses = ({ source, addresses = [] }: Connection): PulledAddress[] =>
  addresses.map((address) => resolveAddress(source, address));

/** Every address that is pulled, the main one first. */
export function pulledAddresses(connection: Connection): PulledAddress[] {
  const source = pullSourceOf(connection.source);
  return [...(source ? [{ source }] : []), ...furtherAddresses(connection)];
}

/** Says which address a sentence is about, where the supplier has several. */
export function aboutAddress({ addresses }: Connection, name: string | undefined, sentence: string): string {
  if (!addresses?.length) return sentence;
  return `${name === undefined ? 'Main address' : `Address "${name}"`}: ${sentence}`;
}
