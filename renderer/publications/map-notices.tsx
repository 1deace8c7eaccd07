import type { ReactElement } from 'react';
import { HOUR } from '../../shared/base/time.ts';
import { routeTo } from '../../shared/contract/route.ts';
import type { SupplierOverview } from '../../shared/model/overview.ts';
import { formatDateTime, plural } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import type { ViewTime } from '../widgets/timeline/time-travel.ts';
import type { Trust } from './use-trust.ts';

/** More notices would hide the map. */
const MAX_NOTICES = 2;

function SupplierNames({ of: [first, ...others] }: { of: SupplierOverview[] }): ReactElement {
  return (
    <>
      <a href={routeTo('suppliers', { supplier: first?.supplier.id })}>{first?.supplier.name}</a>
      {others.length > 0 && ` and ${plural(others.length, 'other')}`}
    </>
  );
}

interface MapNoticesProps {
  model: Trust & { shownSuppliers: SupplierOverview[]; time: ViewTime; error: Error | null; retry(): void };
  /** What is shown, in the plural. */
  things: string;
  /** For a layer that is not the chosen one: one line at most for its suppliers. */
  onlyWarnings: boolean;
}

/** Notices for when what is shown is not simply live. */
export function MapNotices({ model, things, onlyWarnings }: MapNoticesProps): ReactElement {
  const { shownSuppliers, frozen, stale, doubted, time, error, retry } = model;
  const listed = doubted.slice(0, onlyWarnings ? 0 : MAX_NOTICES);
  const overflow = doubted.slice(listed.length).map(({ overview }) => overview);
  const paused = shownSuppliers.filter(
    (one) => stale.has(one.supplier.id) && !doubted.some(({ overview }) => overview === one),
  );
  const behind = [...overflow, ...paused];
  const files = shownSuppliers.filter(({ supplier }) => Math.abs((frozen[supplier.id] ?? time.at) - time.at) > HOUR);
  const demo = shownSuppliers.find(({ supplier }) => supplier.demo);
  return (
    <>
      {error && shownSuppliers.length > 0 && (
        <Notice tone="error" action={{ children: 'Try again', onClick: () => retry() }}>
          <strong>These {things} could not be brought up to date.</strong> {error.message}
        </Notice>
      )}
      {listed.map(({ overview, reason }) => (
        <Notice key={overview.supplier.id} tone="warning">
          <strong>
            <SupplierNames of={[overview]} /> {time.mode === 'past' ? 'was in doubt then.' : 'is in doubt.'}
          </strong>{' '}
          {reason} {shownSuppliers.includes(overview) && `Its ${things} are marked “?”.`}
        </Notice>
      ))}
      {behind.length > 0 && (
        <Notice tone="warning">
          <strong>Possibly stale:</strong> the {things} of <SupplierNames of={behind} />, marked “?”.
        </Notice>
      )}
      {files[0] && !onlyWarnings && (
        <Notice>
          {files.length === 1
            ? `The ${things} of ${files[0].supplier.name} are shown as published, on ${formatDateTime(files[0].frozenAt ?? 0)}.`
            : `Each publisher’s ${things} are shown as of its own last message.`}
        </Notice>
      )}
      {demo && !onlyWarnings && (
        <Notice>
          <strong>Demo:</strong> {shownSuppliers.length > 1 ? `the ${things} marked so` : `these ${things}`} are
          invented.{' '}
          {shownSuppliers.length > 1 ? (
            <a href={routeTo('suppliers', { supplier: demo.supplier.id })}>Pause or remove the demo</a>
          ) : (
            <a href={routeTo('suppliers', { add: 1 })}>Add a real supplier</a>
          )}
        </Notice>
      )}
    </>
  );
}
