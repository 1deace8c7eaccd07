export const FINDING_SEVERITIES = ['error', 'warning', 'info'] as const;
export type FindingSeverity = (typeof FINDING_SEVERITIES)[number];

/** Counted from 1 in the message as received, columns in characters (code points). */
export interface Position {
  line: number;
  column: number;
}

/** The `<` of an element, and its path of local names. */
export interface Spot extends Position {
  path: string;
}

export interface Finding extends Spot {
  rule: string;
  severity: FindingSeverity;
  message: string;
  situationId?: string;
  recordId?: string;
}

/** The true number of findings of one rule and severity, which may be more than were kept. */
export interface RuleCount {
  rule: string;
  severity: FindingSeverity;
  count: number;
}

/** A user's choice for each rule that should not keep its own severity. */
export type RuleSettings = Record<string, FindingSeverity | 'off'>;
