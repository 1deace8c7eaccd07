import type { Problem } from '../../shared/model/attempt.ts';
import type { Finding } from '../../shared/model/finding.ts';
import type { Assessment } from '../../shared/model/message.ts';
import type { PullSource, SupplierSettings } from '../../shared/model/supplier.ts';
import { wireFindings } from '../../shared/rules/run-wire-rules.ts';
import type { Ingest } from '../ingest/ingest.ts';
import { Failure } from './failure.ts';
import type { ClientOptions } from './http/client.ts';
import { openSource, probeSource } from './probe.ts';

/** What "Test this supplier" found. */
export interface Trial {
  /** Why no message could be fetched. */
  problem: Problem | null;
  message: Pick<
    Assessment,
    'version' | 'publication' | 'situations' | 'records' | 'placed' | 'verdict' | 'ruleCounts'
  > | null;
  /** The findings of the rules on HTTP and SOAP behaviour. */
  findings: Finding[];
  /** Why those rules could not be run. Some suppliers allow only one request a minute. */
  unprobed: string | null;
}

/** Fetches and checks one message, then probes the address. Stores nothing. */
export async function trySupplier(
  ingest: Ingest,
  settings: SupplierSettings,
  source: PullSource,
  options: ClientOptions,
): Promise<Trial> {
  const trial: Trial = { problem: null, message: null, findings: [], unprobed: null };
  try {
    const { body } = await openSource(source, options);
    const { cause, ...inspection } = await ingest.inspect(body, settings, options);
    if (cause) throw new Failure({ message: cause, remedy: 'Check that this is the address of the feed itself.' });
    const { version, publication, situations, records, placed, verdict, ruleCounts } = inspection;
    trial.message = { version, publication, situations, records, placed, verdict, ruleCounts };
    return { ...trial, findings: wireFindings(await probeSource(source, options), settings.rules) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return trial.message ? { ...trial, unprobed: error.problem.message } : { ...trial, problem: error.problem };
  }
}
