import { counted } from '../../../shared/base/wording.ts';
import type { Message, Outcome } from '../../../shared/model/message.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import { describeCounts } from '../../../shared/reports/report.ts';
import { describeChanges, describeLayer } from '../../exchange/outcome.ts';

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
  const effect = NOT_APPLIED[outcome] ?? describeChanges(changes);
  const loss = message.notStored ? `, ${counted(message.notStored, 'record')} NOT STORED` : '';
  const layers = message.layers?.map(describeLayer) ?? [];
  const stored = records || loss || !layers.length ? [`${content}, ${effect}${loss}`, ...layers] : layers;
  return printable(`${arrival.source}: ${stored.join('; ')}; ${verdict}, ${describeCounts(ruleCounts)}`);
}
