import type { ReactElement } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import { pulledAddresses } from '../../../shared/contract/suppliers/addresses.ts';
import { curlCommand } from '../../../shared/contract/suppliers/curl.ts';
import type { Attempt } from '../../../shared/model/attempt.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { formatDateTime, formatDuration } from '../../ui/format.ts';
import { Toolbar } from '../../ui/toolbar.tsx';
import { CopyButton } from './copy-button.tsx';

interface WireProps {
  title: string;
  lines: string[];
  headers?: Record<string, string>;
  body?: string;
}

function HttpMessage({ title, lines, headers = {}, body }: WireProps): ReactElement {
  return (
    <section className="wire">
      <h4 className="eyebrow">{title}</h4>
      <pre>
        <strong>{lines.join('\n')}</strong>
        {Object.entries(headers).map(([name, value]) => (
          <span key={name}>
            {'\n'}
            <span className="muted">{name}:</span> {value}
          </span>
        ))}
        {body && `\n\n${body}`}
      </pre>
    </section>
  );
}

export function AttemptDetail({ attempt, supplier }: { attempt: Attempt; supplier?: Supplier }): ReactElement {
  const { at, direction, ok, durationMs, waitMs, request, redirects = [], status, result, remedy, messageId } = attempt;
  const pulled = supplier && pulledAddresses(supplier).find(({ name }) => name === attempt.address);
  return (
    <section className="pane" aria-label="The selected attempt">
      <Toolbar className="wrap">
        <h3 className="numeric">{formatDateTime(at)}</h3>
        <span className="spacer" />
        {messageId && (
          <a
            className="button"
            data-size="small"
            href={routeTo('messages', { supplier: supplier?.id, message: messageId })}
          >
            Open message
          </a>
        )}
        {supplier && direction === 'pull' && (
          <CopyButton label="Copy as curl" text={curlCommand(request, pulled?.source)} />
        )}
      </Toolbar>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <div className="scroll padded stack" tabIndex={0}>
        <div>
          <p>
            <strong className={ok ? undefined : 'toned'} data-tone="error">
              {result}
            </strong>{' '}
            {remedy}
          </p>
          <p className="muted small">
            {formatDuration(durationMs)} in all
            {waitMs !== undefined && `, ${formatDuration(waitMs)} until the answer began`}
          </p>
        </div>
        <HttpMessage
          title="Request"
          lines={[`${request.method} ${request.url}`, ...redirects.map((next) => `→ ${next}`)]}
          headers={request.headers}
          body={request.body}
        />
        {status !== undefined && (
          <HttpMessage
            title="Answer"
            lines={[`HTTP ${status}`]}
            headers={attempt.responseHeaders}
            body={attempt.responseBody}
          />
        )}
      </div>
    </section>
  );
}
