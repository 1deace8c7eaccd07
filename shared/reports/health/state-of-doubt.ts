import type { SupplierOverview } from '../../model/overview.ts';

/** The name for the state of a supplier that is `stale`. */
export const stateOfDoubt = ({ doubts: [first] }: Pick<SupplierOverview, 'doubts'>): string =>
  first?.cause === 'out-of-sync' ? 'Out of sync' : 'In doubt';
