import type { Report, ReportedMessage } from './report.ts';

/** The fields are named one by one because they are a public contract: they may be added to, never removed. */
function messageJson(message: ReportedMessage): object {
  const { source, version, publication, situations, records, verdict, publicationTime } = message;
  const { envelope, placed, schema, needsProfile, cause, size, sha256, ruleCounts } = message;
  return {
    ...{ source, version, publication, situations, records, verdict },
    publicationTime: publicationTime === null ? null : new Date(publicationTime).toISOString(),
    ...{ envelope, placed, schema, needsProfile, cause, size, sha256, ruleCounts },
    findings: message.findings.map(({ rule, severity, message, line, column, path, recordId, situationId }) => ({
      ...{ rule, severity, message, line, column, path },
      recordId: recordId ?? null,
      situationId: situationId ?? null,
    })),
  };
}

export function jsonReport({ messages, createdAt }: Report): string {
  const report = { messages: messages.map(messageJson), createdAt: new Date(createdAt).toISOString() };
  return `${JSON.stringify(report, null, 2)}\n`;
}
