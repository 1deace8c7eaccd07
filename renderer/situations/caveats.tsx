import { FlaskConical, MapPinOff, Unplug } from 'lucide-react';
import type { ReactElement } from 'react';
import type { RecordSummary } from '../../shared/model/record.ts';
import { Badge } from '../ui/badge.tsx';

/** The reasons not to take a record at its word. */
export function Caveats({ summary, stale }: { summary: RecordSummary; stale: boolean }): ReactElement {
  return (
    <>
      {summary.notReal && (
        <Badge tone="info" icon={FlaskConical} title={summary.notReal}>
          {/exercise/i.test(summary.notReal) ? 'Exercise' : 'Test'}
        </Badge>
      )}
      {stale && (
        <Badge tone="warning" icon={Unplug} title="Its supplier is out of sync">
          Possibly stale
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
