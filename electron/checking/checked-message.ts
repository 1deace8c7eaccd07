import type { Spot } from '../../shared/document/positions.ts';
import type { Assessment, MessageHead, PageStart } from '../../shared/model/message.ts';
import { type Fault, MESSAGE_START } from '../platform/bytes/unreadable.ts';
import { CarriedItems } from './carried-items.ts';
import type { FindingLog } from './finding-log.ts';
import type { MisplacedRecords } from './piece-result.ts';

/** What reading and checking a message leaves for applying and storing it. */
export interface CheckedMessage {
  assessment: Assessment;
  /** Still open, for the rules that compare deliveries. */
  log: FindingLog;
  spots: { publication: Spot; publicationTime: Spot };
  carried: CarriedItems;
  strays?: MisplacedRecords;
  pages: PageStart[];
  /** The text is not the bytes as received, so a page's offset cannot be sought in them. */
  transcoded: boolean;
}

export const WHOLE_MESSAGE: Spot = { ...MESSAGE_START, path: '' };

/** The result for a message that could not be read. */
export function unreadable(fault: Fault, head: MessageHead, log: FindingLog): CheckedMessage {
  const { spot, openedAt } = fault;
  const message = openedAt
    ? `${fault.message} It starts at line ${openedAt.line}, column ${openedAt.column}.`
    : fault.message;
  log.notice(fault.rule, { at: spot, message, severity: 'error' });
  const assessment: Assessment = {
    ...head,
    situations: 0,
    records: 0,
    placed: 0,
    verdict: 'unreadable',
    schema: null,
    validator: null,
    needsProfile: false,
    cause:
      spot.path === MESSAGE_START.path && spot.column === 1 && spot.line === 1
        ? message
        : `${message} (line ${spot.line}, column ${spot.column})`,
    ruleCounts: log.ruleCounts,
  };
  const spots = { publication: spot, publicationTime: spot };
  return {
    assessment,
    log,
    spots,
    carried: new CarriedItems(),
    pages: [{ ...WHOLE_MESSAGE, offset: 0 }],
    transcoded: true,
  };
}
