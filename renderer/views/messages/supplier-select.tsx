import type { ReactElement } from 'react';
import { isRecorded } from '../../../shared/model/recording.ts';
import { useSuppliers } from '../../platform/api/use-suppliers.ts';
import { Select } from '../../ui/fields.tsx';

interface SupplierSelectProps {
  label?: string;
  /** What choosing no supplier is called, where that is allowed. */
  none?: string;
  value: string | undefined;
  onChange(supplierId: string | undefined): void;
}

export function SupplierSelect({ label = 'Supplier', none, value, onChange }: SupplierSelectProps): ReactElement {
  const suppliers = (useSuppliers().data ?? [])
    .map(({ supplier }) => supplier)
    .sort((a, b) => Number(isRecorded(a)) - Number(isRecorded(b)))
    .map((supplier) => ({ value: supplier.id, label: `${isRecorded(supplier) ? 'Recording: ' : ''}${supplier.name}` }));
  return (
    <Select
      aria-label={label}
      style={{ maxWidth: 260 }}
      value={value ?? ''}
      options={none ? [{ value: '', label: none }, ...suppliers] : suppliers}
      onChange={(supplierId) => onChange(supplierId || undefined)}
    />
  );
}
