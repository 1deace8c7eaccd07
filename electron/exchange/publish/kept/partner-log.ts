import type { Attempt, Problem } from '../../../../shared/model/attempt.ts';
import type { PartnerState } from '../../../../shared/model/publication.ts';

/** What one publication has seen of each of its clients. */
export interface PartnerLog {
  /** `faults` is missing where there was nothing to judge. */
  note(partnerId: string, attempt: Attempt, faults?: Problem[]): void;
  blame(partnerId: string, fault: Problem): void;
  stateOf(partnerId: string): PartnerState;
  /** Its settings have changed, so it is judged anew. */
  forget(partnerId: string): void;
}

const MAX_FAULTS = 30;
/** Anybody can connect, so a refusal is logged at most once in this time. */
const REFUSAL_LOG_MS = 1000;

/** Partners' exchanges lie beside the suppliers', and are cleaned up with them. */
export const logIdOf = (publicationId: string, partnerId: string): string =>
  `publication/${publicationId}/${partnerId}`;

export function createPartnerLog(write: (partnerId: string, attempt: Attempt) => void): PartnerLog {
  const states = new Map<string, PartnerState>();
  const refusedAt = new Map<string, number>();

  function stateOf(partnerId: string): PartnerState {
    const state = states.get(partnerId) ?? { lastSuccess: null, problem: null, judged: 0, faults: [] };
    states.set(partnerId, state);
    return state;
  }

  function blame(partnerId: string, fault: Problem): void {
    const { faults } = stateOf(partnerId);
    const known = faults.find(({ message, remedy }) => message === fault.message && remedy === fault.remedy);
    if (known) Object.assign(known, { count: known.count + 1, lastSeen: Date.now() });
    else if (faults.length < MAX_FAULTS) faults.push({ ...fault, count: 1, lastSeen: Date.now() });
  }

  return {
    stateOf,
    blame,
    forget: (partnerId) => void states.delete(partnerId),
    note(partnerId, attempt, faults) {
      const { ok, at, result, remedy = '', direction, status = 403 } = attempt;
      const state = stateOf(partnerId);
      if (ok) Object.assign(state, { lastSuccess: at, problem: null });
      else state.problem = { message: result, remedy };
      if (faults && (ok || faults.length > 0)) state.judged++;
      for (const fault of faults ?? []) blame(partnerId, fault);
      if (direction === 'pull' && (status === 401 || status === 403)) {
        if (Math.abs(at - (refusedAt.get(partnerId) ?? 0)) < REFUSAL_LOG_MS) return;
        refusedAt.set(partnerId, at);
      }
      write(partnerId, attempt);
    },
  };
}
