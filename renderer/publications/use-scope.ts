import { useEffect, useLayoutEffect, useMemo } from 'react';
import type { SupplierOverview } from '../../shared/model/overview.ts';
import { isRecorded } from '../../shared/model/recording.ts';
import { useRecordings } from '../platform/api/use-recordings.ts';
import { useSuppliers } from '../platform/api/use-suppliers.ts';
import type { Cell } from '../platform/cell.ts';
import { currentRoute, navigate, useRoute } from '../platform/navigation.ts';
import type { ViewTime } from '../widgets/timeline/time-travel.ts';

/** Remembered, since a closed recording's rows may outlast its supplier by a moment. */
const recorded = new Set<string>();

/** Whose data is on screen: the live suppliers', or one recording's. */
export interface Scope {
  suppliers: SupplierOverview[];
  /** The same function for as long as it gives the same answers. */
  includes(supplierId: string): boolean;
}

export function useScope(all: SupplierOverview[] | undefined, { playback }: ViewTime): Scope {
  for (const { supplier } of all ?? []) recorded[isRecorded(supplier) ? 'add' : 'delete'](supplier.id);
  const isLive = !playback;
  const listed = (playback ? (playback.recording?.supplierIds ?? []) : [...recorded]).join();
  const includes = useMemo(() => {
    const ids = new Set(listed.split(','));
    return (supplierId: string): boolean => ids.has(supplierId) !== isLive;
  }, [listed, isLive]);
  const suppliers = (all ?? [])
    .filter(({ supplier }) => includes(supplier.id))
    .map((overview) =>
      playback ? { ...overview, frozenAt: playback.frozen[overview.supplier.id] ?? null } : overview,
    );
  return { suppliers, includes };
}

/** Follows a link to a supplier's data into its recording, or out to the live picture. True once it is there. */
export function useOwnScope(supplierId: string | undefined): boolean {
  const { recording: shown } = useRoute('situations');
  const recordings = useRecordings();
  const recording = recordings?.find(({ supplierIds }) => supplierId && supplierIds.includes(supplierId))?.id;
  const isKnown = !!useSuppliers().data?.some(({ supplier }) => supplier.id === supplierId);
  const isElsewhere = isKnown && recording !== shown;
  useEffect(() => {
    if (isElsewhere) navigate('situations', { ...currentRoute('situations'), recording }, { replace: true });
  }, [isElsewhere, recording]);
  return !!recordings && !isElsewhere;
}

const filterStates = new WeakMap<object, { shown?: string; others: Map<string | undefined, unknown> }>();

/** The live picture and each recording have a filter of their own: one set for a recording must hide no live accident. */
export function useFilterOfScope<Filter>(filter: Cell<Filter>, initial: Filter): void {
  const { recording } = useRoute('situations');
  useLayoutEffect(() => {
    const { shown, others } = filterStates.get(filter) ?? { others: new Map() };
    if (shown === recording) return;
    filterStates.set(filter, { shown: recording, others: others.set(shown, filter.get()) });
    filter.set((others.get(recording) as Filter | undefined) ?? initial);
  }, [recording]);
}
