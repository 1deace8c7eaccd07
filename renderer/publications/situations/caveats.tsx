import { CalendarX, FlaskConical, MapPinOff, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import { statusConflictAt } from '../../../shared/datex/validity/status.ts';
import type { RecordRow } from '../../../shared/model/record.ts';
import { Badge } from '../../ui/badge.tsx';
import { CONFLICT_LABELS } from './labels.ts';
import type { Desk } from './view-model.ts';

/** The reasons not to take a record at its word. */
export function Caveats({ row, desk }: { row: RecordRow; desk: Desk }): ReactElement {
  const { summary, supplierId } = row;
  const conflict = statusConflictAt(row, desk.momentOf(row));
  // Where the demo is all there is, the notice on the map says so once.
  const isDemoAmongReal =
    desk.inSight.length > 1 && desk.inSight.some(({ supplier }) => supplier.demo && supplier.id === supplierId);
  return (
    <>
      {isDemoAmongReal && <Badge tone="info">Demo</Badge>}
      {summary.notReal && (
        <Badge tone="info" icon={FlaskConical} title={summary.notReal}>
          {/exercise/i.test(summary.notReal) ? 'Exercise' : 'Test'}
        </Badge>
      )}
      {desk.stale.has(supplierId) && (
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
