import type { Attempt, Problem } from '../../shared/model/attempt.ts';
import type { Finding } from '../../shared/model/finding.ts';
import type { Assessment } from '../../shared/model/message.ts';
import type { PullSource, SupplierSettings } from '../../shared/model/supplier.ts';
import { wireFindings } from '../../shared/rules/wire.ts';
import type { Intake } from '../ingest/intake.ts';
import { Failure } from './failure.ts';
import type { ClientOptions } from './http/client.ts';
import { openSource, probeSource } from './probe.ts';

/** What "Test this supplier" found. */
export interface Trial {
  /** Why no message could be had. */
  problem: Problem | null;
  message: Pick<
    Assessment,
    'version' | 'publication' | 'situations' | 'records' | 'placed' | 'verdict' | 'ruleCounts'
  > | null;
  /** Of the rules on the wire. */
  findings: Finding[];
  /** The request that failed. */
  attempt: Attempt | null;
}

/** Fetches and judges one message, then probes the address. Stores nothing. */
export async function trySupplier(
  intake: Intake,
  settings: SupplierSettings,
  source: PullSource,
  options: ClientOptions,
): Promise<Trial> {
  const trial: Trial = { problem: null, message: null, findings: [], attempt: null };
  const attempts: Attempt[] = [];
  const logging = { ...options, log: (attempt: Attempt) => attempts.push(attempt) };
  try {
    const { body } = await openSource(source, logging);
    const { version, publication, situations, records, placed, verdict, ruleCounts, cause } = await intake.inspect(
      body,
      settings,
      options,
    );
    if (cause)
      return { ...trial, problem: { message: cause, remedy: 'Check that this is the address of the feed itself.' } };
    trial.message = { version, publication, situations, records, placed, verdict, ruleCounts };
    return { ...trial, findings: wireFindings(await probeSource(source, logging), settings.rules) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { ...trial, problem: error.problem, attempt: attempts.at(-1) ?? null };
  }
}
