import type { ReactElement } from 'react';
import type { Trial } from '../../../electron/exchange/trial.ts';
import { formatCount, plural } from '../../ui/format.ts';
import { Notice } from '../../ui/states.tsx';
import { SeverityCounts, VerdictBadge } from '../../widgets/findings/verdict-badge.tsx';

function describe({ version, publication, records, placed }: NonNullable<Trial['message']>): string {
  const content =
    publication === 'SituationPublication'
      ? `${plural(records, 'record')}, ${formatCount(placed)} on the map`
      : (publication ?? 'no publication');
  return `DATEX II version ${version}: ${content}.`;
}

export function TrialResult({ trial: { problem, message, findings, unprobed } }: { trial: Trial }): ReactElement {
  return (
    <section className="trial" aria-label="Result of the test" aria-live="polite">
      {message && (
        <Notice tone="ok">
          <span className="row wrap">
            <strong>Connected.</strong> {describe(message)}
            <VerdictBadge verdict={message.verdict} />
            <SeverityCounts ruleCounts={message.ruleCounts} />
          </span>
        </Notice>
      )}
      {problem && (
        <Notice tone="error">
          <strong>{problem.message}</strong> {problem.remedy}
        </Notice>
      )}
      {unprobed && <Notice>The checks of its HTTP were left out, because a repeated request failed. {unprobed}</Notice>}
      {findings.map(({ rule, severity, message: text }) => (
        <Notice key={rule + text} tone={severity}>
          {text} <code>{rule}</code>
        </Notice>
      ))}
    </section>
  );
}
