import type { ReactElement } from 'react';
import type { Message } from '../../../shared/model/message.ts';
import { describeValidator } from '../../../shared/reports/report.ts';
import { type Fact, Facts } from '../../ui/facts.tsx';
import { formatCount, formatDateTime, formatDuration, formatSize, plural } from '../../ui/format.ts';
import { describeChanges, kindOfMessage, OUTCOMES } from './outcome.tsx';

const CHANNELS = { pull: 'Pulled', push: 'Pushed', file: 'From a file' };

function arrivalFacts({ arrival, receivedAt, size, wireSize, transferMs, processingMs, sha256 }: Message): Fact[] {
  return [
    ['Received', formatDateTime(receivedAt)],
    [CHANNELS[arrival.channel], arrival.source],
    ['HTTP status', arrival.httpStatus],
    ['Size', formatSize(size) + (wireSize === size ? '' : ` (${formatSize(wireSize)} as it came)`)],
    ['Transfer', formatDuration(transferMs)],
    ['Processing', formatDuration(processingMs)],
    ['SHA-256', sha256],
  ];
}

function contentFacts(message: Message): Fact[] {
  const { version, envelope, publicationTime, exchange, outcome, situations, records, placed } = message;
  return [
    ['Kind', kindOfMessage(message)],
    ['Effect', outcome === 'applied' ? describeChanges(message.changes) : OUTCOMES[outcome].explained],
    [
      'Carries',
      situations > 0 &&
        `${plural(situations, 'situation')}, ${plural(records, 'record')}, ${formatCount(placed)} on the map`,
    ],
    ['DATEX II version', version],
    ['Envelope', envelope],
    ['Publication', message.publication],
    ['Published', publicationTime !== null && formatDateTime(publicationTime)],
    ['Creator', [message.creator, message.country && `(${message.country})`].filter(Boolean).join(' ')],
    ['Namespace', message.namespace],
    ['Validated against', message.schema],
    ['Judged by', describeValidator(message)],
    ['Update method', exchange.updateMethod],
    ['Exchange protocol', exchange.protocol],
    ['Feed type', exchange.feedType],
    ['Session', exchange.sessionId],
    ['Sequence number', exchange.sequenceNumber],
  ];
}

/** How a message came, what it is, and its HTTP headers. */
export function DeliveryFacts({ message }: { message: Message }): ReactElement {
  const headers = Object.entries(message.arrival.headers ?? {});
  return (
    <div className="delivery-facts">
      <Section title="Arrival" facts={arrivalFacts(message)} />
      <Section title="Content" facts={contentFacts(message)} />
      {headers.length > 0 && <Section title="Headers" facts={headers} className="mono" />}
    </div>
  );
}

function Section({ title, facts, className }: { title: string; facts: Fact[]; className?: string }): ReactElement {
  return (
    <section className="stack">
      <h3 className="eyebrow">{title}</h3>
      <Facts facts={facts} className={className} />
    </section>
  );
}
