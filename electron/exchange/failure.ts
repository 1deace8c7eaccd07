import type { Time } from '../../shared/base/time.ts';
import { OWN_FAULT, type Problem } from '../../shared/model/attempt.ts';

export interface FailureDetails {
  status?: number;
  /** The archived answer. */
  messageId?: string;
  /** The headers of a complete but unreadable answer, which a retry will not mend. Never shown. */
  unreadableHeaders?: Record<string, string>;
  /** The supplier asked not to be polled before then. */
  retryAt?: Time;
}

/** An exchange that failed through the supplier, the network or the supplier's settings. Its text holds no secret. */
export class Failure extends Error {
  readonly problem: Problem;
  readonly details: FailureDetails;

  constructor(problem: Problem, details: FailureDetails = {}) {
    super(`${problem.message} ${problem.remedy}`);
    this.problem = problem;
    this.details = details;
  }
}

/** Any error but a `Failure` is our own: a full disk, a dead worker, cancelled work. */
export function problemOf(error: unknown): Problem {
  if (error instanceof Failure) return error.problem;
  return { message: (error as Error).message, remedy: OWN_FAULT };
}
