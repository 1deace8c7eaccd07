import type { Time } from '../base/time.ts';
import type { Problem } from '../model/attempt.ts';
import type { DeliveryDoubts } from '../model/doubt.ts';
import type { LayerDelivery, UpdateMode } from '../model/message.ts';
import type { ContentHistory } from './content-history.ts';
import type { DoubtedSince } from './doubts.ts';

/** What the deliveries of one address have shown of one layer's table, statuses or measurements. */
export interface LayerHistory extends Pick<LayerDelivery, 'layer' | 'side'> {
  publication: string;
  live: number;
  previous?: { publicationTime: Time | null; mode: UpdateMode };
  content?: ContentHistory;
  /** Of the last measurements' values. */
  digest?: string;
  doubts: DeliveryDoubts;
  doubtedSince: DoubtedSince;
}

export const EMPTY_TABLE: Problem = {
  message: 'The table came empty, so the one before it is still shown.',
  remedy: 'The third empty one in a row is applied. Ask the supplier whether its export has failed.',
};
