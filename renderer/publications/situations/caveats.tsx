import { CalendarX, FlaskConical, MapPinOff, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import { statusConflictAt } from '../../../shared/datex/validity/status.ts';
import type { RecordRow } from '../../../shared/model/record.ts';
import { Badge } from '../../ui/badge.tsx';
import { CONFLICT_LABELS } from './labels.ts';
import type { SituationsViewModel } from './view-model.ts';

/** Badges for the reasons why a record may be unreliable. */
export function Caveats({ row, model }: { row: RecordRow; model: SituationsViewModel }): ReactElement {
  const { summary, supplierId } = row;
  const conflict = statusConflictAt(row, model.momentOf(row));
  // Where the demo is all there is, the notice on the map says so once.
  const isDemoAmongReal =
    model.shownSuppliers.length > 1 &&
    model.shownSuppliers.some(({ supplier }) => supplier.demo && supplier.id === supplierId);
  return (
    <>
      {isDemoAmongReal && <Badge tone="info">Demo</Badge>}
      {summary.notReal && (
        <Badge tone="info" icon={FlaskConical} title={summary.notReal}>
          {/exercise/i.test(summary.notReal) ? 'Exercise' : 'Test'}
        </Badge>
      )}
      {model.stale.has(supplierId) && (
        <Badge tone="warning" icon={Unplug} title="Possibly stale: its supplier is paused or in doubt">
          Stale?
        </Badge>
      )}
      {conflict && (
        <Badge tone="warning" icon={CalendarX} title={CONFLICT_LABELS[conflict].sentence}>
          {CONFLICT_LABELS[conflict].mark}
        </Badge>
      )}
      {summary.probability === 'riskOf' && (
        <Badge tone="info" title="The supplier states only a risk of this">
          Risk
        </Badge>
      )}
      {!summary.anchor && (
        <Badge icon={MapPinOff} title={summary.unplaced}>
          No position
        </Badge>
      )}
    </>
  );
}
