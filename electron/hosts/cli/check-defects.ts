import { listed } from '../../../shared/base/wording.ts';
import type { Attempt } from '../../../shared/model/attempt.ts';
import type { Baseline } from '../../../shared/reports/defects/baseline.ts';
import type { SeenMessage, SupplierReport } from '../../../shared/reports/supplier/model.ts';
import { type ListedMessage, listedSource, recordsIn } from '../../outputs/reports/source.ts';
import { reportOnSupplier } from '../../outputs/reports/supplier-report.ts';
import type { Store } from '../../storage/store.ts';
import { type Checked, type CheckOptions, rulesIgnoring } from './check-inputs.ts';

/** A fetch that failed is known by its address without the query. */
const withoutQuery = (url: string): string => url.split('?')[0] as string;

function listedMessage({ message, stored, defects, open }: Checked, index: number): ListedMessage {
  message.id = String(index);
  const seen: SeenMessage = stored
    ? { ...stored, id: message.id, arrival: { ...stored.arrival, undated: withoutQuery(stored.arrival.source) } }
    : {
        ...message,
        id: message.id,
        receivedAt: Date.now(),
        arrival: { channel: 'file', source: message.source },
        mode: null,
      };
  return { message: seen, series: stored?.supplierId ?? message.id, defects, open };
}

function attemptOf({ message, stored, failure }: Checked): Attempt[] {
  if (stored?.arrival.channel !== 'pull') return [];
  const { source: url, startedAt = stored.receivedAt } = stored.arrival;
  const request = { method: 'GET', url, headers: { 'accept-encoding': 'gzip' } };
  const outcome = { ok: stored.verdict !== 'unreadable', result: failure ?? stored.cause ?? '', messageId: message.id };
  return [
    {
      at: startedAt,
      durationMs: stored.receivedAt - startedAt,
      direction: 'pull',
      address: withoutQuery(url),
      request,
      ...outcome,
    },
  ];
}

/** Sums up what was checked as the report on a supplier does. Only a page needs the excerpts and the records. */
export function reportByDefect(
  checked: Checked[],
  { store, baseline, isForPage }: { store?: Store; baseline?: Baseline; isForPage: boolean },
  options: CheckOptions,
): Promise<SupplierReport> {
  const creators = new Set(checked.flatMap(({ message }) => message.creator ?? []));
  const source = listedSource(listed([...creators], 'and') || 'unnamed supplier', checked.map(listedMessage));
  const attempts = checked.flatMap(attemptOf).reverse();
  async function* records(stored: Store): ReturnType<typeof recordsIn> {
    for (const id of new Set(checked.flatMap((one) => one.stored?.supplierId ?? []))) yield* recordsIn(stored, id, {});
  }
  return reportOnSupplier(
    {
      ...source,
      attempts: () => [attempts],
      records: store && isForPage ? () => records(store) : undefined,
      rules: rulesIgnoring(options.ignore ?? []),
      isProbed: checked.some(({ isProbed }) => isProbed),
    },
    { now: Date.now(), baseline, withoutExcerpts: !isForPage },
  );
}
