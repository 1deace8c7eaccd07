import type { Finding, RuleSettings } from '../model/finding.ts';
import type { WireProbe } from '../model/wire-probe.ts';
import { RULES } from './registry.ts';

/** What is wrong with the way a supplier serves its feed. Having no element, each finding stands at the start. */
export function wireFindings(probe: WireProbe, settings: RuleSettings = {}): Finding[] {
  return RULES.flatMap((rule) =>
    [...(rule.wire?.(probe) ?? [])].flatMap((notice) => {
      const severity = settings[rule.id] ?? notice.severity ?? rule.severity;
      if (severity === 'off') return [];
      return { rule: rule.id, severity, message: notice.message, line: 1, column: 1, path: '/' };
    }),
  );
}
