import type { Spot } from '../document/positions.ts';
export const FINDING_SEVERITIES = ['error', 'warning', 'info'] as const;
export type FindingSeverity = (typeof FINDING_SEVERITIES)[number];

export interface Finding extends Spot {
  rule: string;
  severity: FindingSeverity;
  message: string;
  situationId?: string;
  recordId?: string;
  /** How many cases of a systematic fault it stands for. */
  count?: number;
}

/** The true number of findings of one rule and severity, which may be more than were kept. */
export interface RuleCount {
  rule: string;
  severity: FindingSeverity;
  count: number;
}

/** A user's choice for each rule that should not keep its own severity. */
export type RuleSettings = Record<string, FindingSeverity | 'off'>;
