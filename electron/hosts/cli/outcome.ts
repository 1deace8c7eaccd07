import { counted } from '../../../shared/base/wording.ts';
import type { Message, Outcome } from '../../../shared/model/message.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import { describeCounts } from '../../../shared/reports/report.ts';

const NOT_APPLIED: Partial<Record<Outcome, string>> = {
  outdated: 'not applied: a later snapshot already is',
  held: 'held until the last part comes',
  incomplete: 'not applied: a part is missing',
};

/** One line on what a delivery was and what it changed. */
export function describeMessage(message: Message): string {
  const { arrival, outcome, changes, records, publication, verdict, cause, ruleCounts } = message;
  if (outcome === 'unreadable') return printable(`${arrival.source}: unreadable, nothing changed. ${cause}`);
  const content = outcome === 'no-situations' ? (publication ?? 'no publication') : counted(records, 'record');
  const effect = NOT_APPLIED[outcome] ?? `+${changes.added} ~${changes.updated} −${changes.ended}`;
  const loss = message.notStored ? `, ${counted(message.notStored, 'record')} NOT STORED` : '';
  return printable(`${arrival.source}: ${content}, ${effect}${loss}; ${verdict}, ${describeCounts(ruleCounts)}`);
}
