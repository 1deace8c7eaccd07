import type { ReactElement } from 'react';
import type { SupplierSettings } from '../../../../shared/model/supplier.ts';
import { DEFAULT_OLD_DAYS, DEFAULT_VANISHED_PERCENT } from '../../../../shared/reports/health/content-doubts.ts';
import { type FieldGroup, within } from './field-group.ts';
import { NumberField } from './inputs.tsx';

export function DoubtFields({ scope }: { scope: FieldGroup<SupplierSettings> }): ReactElement {
  const thresholds = within(scope, 'doubtAfter', scope.value.doubtAfter ?? {});
  return (
    <>
      <p className="muted">The supplier’s records are put in doubt when one of these is passed.</p>
      <NumberField
        scope={thresholds}
        name="stillMinutes"
        label="No record changes for (minutes)"
        placeholder="Far longer than is usual for this feed"
      />
      <NumberField
        scope={thresholds}
        name="oldDays"
        label="The latest publication is older than (days)"
        hint="Only while nothing changes."
        placeholder={`${DEFAULT_OLD_DAYS}`}
      />
      <NumberField
        scope={thresholds}
        name="vanishedPercent"
        label="Records that vanish at once (%)"
        hint="Fewer than five records never count."
        placeholder={`${DEFAULT_VANISHED_PERCENT}`}
      />
    </>
  );
}
