import sources from '../../../resources/schema-sources.json' with { type: 'json' };
import { byName } from '../../../shared/base/text-order.ts';

/** A set that can be downloaded. Its addresses are fixed to a commit, so its checksums hold. */
export interface CatalogueEntry {
  name: string;
  /** A `definitions` set is a national profile, kept for the definitions that the official sets lack. */
  origin: 'official' | 'definitions';
  version: string;
  /** Its namespace, or the start that its namespaces share. */
  namespace: string;
  folder: string;
  /** SHA-256 by file name. */
  checksums: Record<string, string>;
}

export const CATALOGUE = sources as unknown as CatalogueEntry[];

export const highestVersionFirst = (a: { version: string }, b: { version: string }): number =>
  byName(b.version, a.version);

export function officialEntryFor(catalogue: CatalogueEntry[], namespace: string): CatalogueEntry | undefined {
  const covers = ({ namespace: own }: CatalogueEntry): boolean =>
    own.endsWith('/') ? namespace.startsWith(own) : namespace === own;
  return catalogue.filter((entry) => entry.origin === 'official' && covers(entry)).sort(highestVersionFirst)[0];
}
