import { useMemo } from 'react';
import type { DoubtPeriod } from '../../shared/model/doubt.ts';
import type { SupplierOverview } from '../../shared/model/overview.ts';
import { type FrozenTimes, frozenTimesOf } from '../../shared/publications/situations/filter/moment.ts';
import type { ViewTime } from '../widgets/timeline/time-travel.ts';
import { covers, useDoubtPeriods } from '../widgets/timeline/use-doubt-periods.ts';

/** A supplier whose records are in doubt at the moment shown, and why. */
interface DoubtedSupplier {
  overview: SupplierOverview;
  reason: string;
}

function reasonsOf({ supplier, doubts }: SupplierOverview, periods: DoubtPeriod[], time: ViewTime): string[] {
  const found =
    time.mode === 'past' ? periods.filter((one) => one.supplierId === supplier.id && covers(one, time.at)) : doubts;
  return found.map(({ message }) => message);
}

/** Whose data is not simply live at the moment shown. */
export interface Trust {
  frozen: FrozenTimes;
  /** The suppliers whose data is possibly stale. */
  stale: ReadonlySet<string>;
  /** Of the chosen suppliers, whether or not any of their data is left. */
  doubted: DoubtedSupplier[];
  doubtPeriods: DoubtPeriod[];
}

export function useTrust(suppliers: SupplierOverview[], time: ViewTime, isChosen: (id: string) => boolean): Trust {
  const periods = useDoubtPeriods();
  const doubted = suppliers
    .map((overview) => ({ overview, reason: reasonsOf(overview, periods, time)[0] ?? '' }))
    .filter(({ reason }) => reason);
  const paused = time.mode === 'past' ? [] : suppliers.filter(({ health }) => health === 'paused');

  // Overviews are new at every poll; memoising on their JSON keeps these two stable until their content changes.
  const frozenText = JSON.stringify(frozenTimesOf(suppliers));
  const staleText = JSON.stringify(
    [...doubted.map(({ overview }) => overview), ...paused].map(({ supplier }) => supplier.id),
  );
  const frozen: FrozenTimes = useMemo(() => JSON.parse(frozenText), [frozenText]);
  const stale = useMemo(() => new Set<string>(JSON.parse(staleText)), [staleText]);

  return {
    frozen,
    stale,
    doubted: doubted.filter(({ overview }) => isChosen(overview.supplier.id)),
    doubtPeriods: periods.filter(({ supplierId }) => isChosen(supplierId)),
  };
}
