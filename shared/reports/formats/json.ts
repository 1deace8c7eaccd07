import type { Finding } from '../../model/finding.ts';
import type { Report, ReportedMessage } from '../report.ts';

// The fields are named one by one because they are a public contract: they may be added to, never removed.

function findingJson({ rule, severity, message, line, column, path, recordId, situationId }: Finding): object {
  return { rule, severity, message, line, column, path, recordId: recordId ?? null, situationId: situationId ?? null };
}

function messageJson(message: ReportedMessage): object {
  return {
    source: message.source,
    version: message.version,
    publication: message.publication,
    situations: message.situations,
    records: message.records,
    verdict: message.verdict,
    publicationTime: message.publicationTime === null ? null : new Date(message.publicationTime).toISOString(),
    envelope: message.envelope,
    placed: message.placed,
    schema: message.schema,
    encoding: message.encoding ?? 'xml',
    validator: message.validator ?? null,
    needsProfile: message.needsProfile,
    cause: message.cause,
    size: message.size,
    sha256: message.sha256,
    lost: message.lost,
    ruleCounts: message.ruleCounts,
    findings: message.findings.map(findingJson),
  };
}

export function* jsonParts({ messages, createdAt, byDefect }: Report): Generator<string> {
  yield '{\n  "messages": [';
  for (const [index, message] of messages.entries()) {
    yield `${index ? ',' : ''}\n${JSON.stringify(messageJson(message), null, 2)}`.replaceAll('\n', '\n    ');
  }
  const { defects, outages, baseline } = byDefect?.report ?? {};
  const rest = { createdAt: new Date(createdAt).toISOString(), defects, outages, baseline };
  yield `\n  ],${JSON.stringify(rest, null, 2).slice(1)}\n`;
}
