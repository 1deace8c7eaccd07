import type { ReactElement } from 'react';
import type { SupplierOverview } from '../../shared/model/overview.ts';
import { routeTo } from '../../shared/route.ts';
import { Button } from '../ui/button.tsx';
import { formatDateTime, plural } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import type { Desk } from './use-desk.ts';

function SupplierNames({ of: [first, ...others] }: { of: SupplierOverview[] }): ReactElement {
  return (
    <>
      <a href={routeTo('suppliers', { supplier: first?.supplier.id })}>{first?.supplier.name}</a>
      {others.length > 0 && ` and ${plural(others.length, 'other')}`}
    </>
  );
}

/** Tells where the records in sight are not simply those of now. */
export function DeskNotices({ desk: { inSight, frozen, stale, error, retry } }: { desk: Desk }): ReactElement {
  const behind = inSight.filter(({ supplier }) => stale.has(supplier.id));
  const files = inSight.filter(({ supplier }) => supplier.id in frozen);
  const demo = inSight.find(({ supplier }) => supplier.demo);
  return (
    <>
      {error && inSight.length > 0 && (
        <Notice
          tone="error"
          actions={
            <Button size="small" onClick={() => retry()}>
              Try again
            </Button>
          }
        >
          <strong>These records could not be brought up to date.</strong> {error.message}
        </Notice>
      )}
      {behind.length > 0 && (
        <Notice tone="warning">
          <strong>Possibly stale:</strong> the records of <SupplierNames of={behind} />, marked “?”.
        </Notice>
      )}
      {files[0] && (
        <Notice>
          <strong>Not live:</strong> <SupplierNames of={files} />{' '}
          {files.length === 1
            ? `is shown as published, on ${formatDateTime(files[0].frozenAt ?? 0)}.`
            : 'are shown as of the times when they were published.'}
        </Notice>
      )}
      {demo && (
        <Notice>
          <strong>Demo:</strong> {inSight.length > 1 ? 'the records marked so' : 'these records'} are invented.{' '}
          {inSight.length > 1 ? (
            <a href={routeTo('suppliers', { supplier: demo.supplier.id })}>Pause or remove the demo</a>
          ) : (
            <a href={routeTo('suppliers', { add: 1 })}>Add a real supplier</a>
          )}
        </Notice>
      )}
    </>
  );
}
