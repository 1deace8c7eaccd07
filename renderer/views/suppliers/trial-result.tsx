import { Fragment, type ReactElement } from 'react';
import type { Trial } from '../../../electron/exchange/trial.ts';
import { type Connection, pulledAddresses } from '../../../shared/contract/suppliers/addresses.ts';
import { api, unwrap } from '../../platform/api/client.ts';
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

type AddressTrial = Trial & { address?: string };

/** Tests one address after another, since some suppliers allow few requests at once. */
export async function testAddresses(
  json: Parameters<typeof api.suppliers.test.$post>[0]['json'] & Connection,
  signal?: AbortSignal,
): Promise<AddressTrial[]> {
  const trials: AddressTrial[] = [];
  for (const { name: address } of pulledAddresses(json))
    trials.push({
      ...(await unwrap(api.suppliers.test.$post({ json: { ...json, address } }, { init: { signal } }))),
      address,
    });
  return trials;
}

function AddressResult({ trial: { problem, message, findings, unprobed } }: { trial: Trial }): ReactElement {
  return (
    <>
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
    </>
  );
}

export function TrialResult({ trials }: { trials: AddressTrial[] }): ReactElement {
  return (
    <section className="trial" aria-label="Result of the test" aria-live="polite">
      {trials.map((trial) => (
        <Fragment key={trial.address ?? ''}>
          {trials.length > 1 && <h4 className="eyebrow">{trial.address ?? 'Main address'}</h4>}
          <AddressResult trial={trial} />
        </Fragment>
      ))}
    </section>
  );
}
