import { type ReactElement, useMemo } from 'react';
import type { SupplierOverview } from '../../shared/model/supplier.ts';
import { routeTo } from '../../shared/route.ts';
import { Button } from '../ui/button.tsx';
import { formatDateTime, plural } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import type { Desk } from './use-desk.ts';

const nameOf = ([first, ...others]: SupplierOverview[]): string =>
  `${first?.supplier.name}${others.length ? ` and ${plural(others.length, 'other')}` : ''}`;

/** Tells where the records in sight are not simply those of now. */
export function DeskNotices({ desk: { shown, suppliers, frozen, stale, error, retry } }: { desk: Desk }): ReactElement {
  const present = useMemo(() => {
    const ids = new Set<string>();
    for (const { row } of shown) ids.add(row.supplierId);
    return ids;
  }, [shown]);
  const inSight = suppliers.filter(({ supplier }) => present.has(supplier.id));
  const outOfSync = inSight.filter(({ supplier }) => stale.has(supplier.id));
  const files = inSight.filter(({ supplier }) => supplier.id in frozen);
  return (
    <>
      {error && shown.length > 0 && (
        <Notice
          tone="error"
          banner
          actions={
            <Button size="small" onClick={() => retry()}>
              Try again
            </Button>
          }
        >
          <strong>These records could not be brought up to date.</strong> {error.message}
        </Notice>
      )}
      {outOfSync[0] && (
        <Notice tone="warning" banner>
          <strong>Out of sync:</strong>{' '}
          <a href={routeTo('suppliers', { supplier: outOfSync[0].supplier.id })}>{nameOf(outOfSync)}</a>. The records
          marked “?” are possibly stale.
        </Notice>
      )}
      {files[0] && (
        <Notice tone="info" banner>
          <strong>Not live:</strong> {nameOf(files)}{' '}
          {files.length === 1
            ? `is shown as of ${formatDateTime(files[0].frozenAt ?? 0)}, when it was published.`
            : 'are shown as of the times when they were published.'}
        </Notice>
      )}
    </>
  );
}
