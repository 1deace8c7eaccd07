import type { Finding } from '../../../shared/model/finding.ts';
import type { Message } from '../../../shared/model/message.ts';
import type { ReportedMessage } from '../../../shared/reports/report.ts';
import type { Store } from '../../storage/store.ts';

/** Its findings are read whenever they are wanted, so that a report on many messages never holds them all. */
export const withStoredFindings = (
  { messages }: Store,
  message: Message,
  facts: Pick<ReportedMessage, 'source' | 'charset' | 'lost'>,
): ReportedMessage => ({
  ...message,
  ...facts,
  get findings(): Finding[] {
    return messages.findings(message.id);
  },
});
