import './findings.css';
import { CircleDashed } from 'lucide-react';
import type { ReactElement } from 'react';
import { FINDING_SEVERITIES, type RuleCount } from '../../../shared/model/finding.ts';
import type { Verdict } from '../../../shared/model/message.ts';
import { countBySeverity } from '../../../shared/reports/finding-groups.ts';
import { Badge, TONE_ICONS, type Tone } from '../../ui/badge.tsx';
import { formatCount, plural } from '../../ui/format.ts';

export const VERDICT_BADGES: Record<Verdict, { label: string; tone: Tone; meaning: string }> = {
  valid: { label: 'Valid', tone: 'ok', meaning: 'It conforms to the schema.' },
  invalid: { label: 'Invalid', tone: 'error', meaning: 'It breaks the schema.' },
  unchecked: { label: 'Unchecked', tone: 'neutral', meaning: 'The library has no schema for it.' },
  unreadable: { label: 'Unreadable', tone: 'error', meaning: 'It is not well-formed, not DATEX II, or past a limit.' },
};

export function VerdictBadge({ verdict }: { verdict: Verdict }): ReactElement {
  const { label, tone, meaning } = VERDICT_BADGES[verdict];
  return (
    <Badge tone={tone} icon={verdict === 'unchecked' ? CircleDashed : TONE_ICONS[tone]} title={meaning}>
      {label}
    </Badge>
  );
}

/** How many errors, warnings and notes, leaving out those of which there are none. */
export function SeverityCounts({ ruleCounts }: { ruleCounts: RuleCount[] }): ReactElement {
  const counts = countBySeverity(ruleCounts);
  return (
    <span className="severity-counts">
      {FINDING_SEVERITIES.filter((severity) => counts[severity] > 0).map((severity) => {
        const Icon = TONE_ICONS[severity];
        const label = plural(counts[severity], severity === 'info' ? 'note' : severity);
        return (
          <span key={severity} data-tone={severity} role="img" aria-label={label} title={label}>
            <Icon size={12} aria-hidden />
            {formatCount(counts[severity])}
          </span>
        );
      })}
    </span>
  );
}
