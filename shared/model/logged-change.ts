import type { Time } from '../base/time.ts';
import type { RecordSummary, Status } from './record.ts';

export const CHANGE_LABELS = {
  new: 'New',
  worsened: 'Worsened',
  eased: 'Eased',
  cleared: 'Cleared',
  connected: 'Connected',
  failed: 'Failed',
  doubted: 'In doubt',
  recovered: 'Recovered',
};

/** One line of the log of changes. */
export interface LoggedChange {
  at: Time;
  change: keyof typeof CHANGE_LABELS;
  supplierId: string;
  /** Why, or how much. */
  note: string;
  /** That of the delivered version. Missing where the clock made the change. */
  revision?: number;
  /** Missing where the change is the supplier's own. */
  record?: Pick<RecordSummary, 'id' | 'situationId' | 'what' | 'kind' | 'severity' | 'notReal'> & {
    key: number;
    place?: string;
    statusNow: Status;
  };
}
