import { setImmediate as nextTurn } from 'node:timers/promises';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Time } from '../../shared/base/time.ts';
import type { Message } from '../../shared/model/message.ts';
import { REPORT_FORMATS, type ReportedMessage, type ReportFormat } from '../../shared/reports/report.ts';
import { ruleById } from '../../shared/rules/registry.ts';
import { oldestFirst } from '../outputs/exports/messages.ts';
import { fileNameTime } from '../outputs/exports/names.ts';
import { evidenceZip, formatReport, type OpenMessage } from '../outputs/reports/write.ts';
import { charsetOf } from '../platform/bytes/encoding.ts';
import { UserError } from '../platform/user-error.ts';
import { findLoss } from '../storage/lost-messages.ts';
import type { MessageReader, Store } from '../storage/store.ts';
import { attachment } from './attachment.ts';
import { input } from './input.ts';
import { selectionSchema, selectMessages } from './message-selection.ts';

const MAX_MESSAGES = 500;

const FILES: Record<ReportFormat, { extension: string; type: string }> = {
  text: { extension: 'txt', type: 'text/plain' },
  json: { extension: 'json', type: 'application/json' },
  junit: { extension: 'junit.xml', type: 'application/xml' },
  html: { extension: 'html', type: 'text/html' },
};

const reportRequest = selectionSchema.extend({ format: z.enum([...REPORT_FORMATS, 'evidence']).default('html') });

/** How far to look back, past keep-alives and failures. */
const LOOK_BACK = 100;

/** A fault between deliveries is proved only with the delivery before, so that one is added. Oldest first. */
function withPredecessors(messages: MessageReader, chosen: Message[]): Message[] {
  const predecessors = chosen
    .filter(({ ruleCounts }) => ruleCounts.some(({ rule }) => ruleById(rule)?.group === 'delivery'))
    .flatMap(({ id, supplierId }) => {
      const earlier = messages.list({ supplierId, before: id, limit: LOOK_BACK });
      return earlier.find(({ outcome }) => outcome === 'applied') ?? [];
    });
  const byId = new Map([...predecessors, ...chosen].map((message) => [message.id, message]));
  return oldestFirst([...byId.values()]);
}

export function reportRoutes({ store: { messages }, now }: { store: Store; now(): Time }) {
  async function reported(message: Message, needsXml: boolean): Promise<ReportedMessage> {
    await nextTurn();
    const { channel, source, headers } = message.arrival;
    // A report goes to the supplier, so it must not reveal local paths.
    const name = channel === 'file' ? (source.split(/[\\/]/).at(-1) ?? source) : source;
    const charset = charsetOf(headers?.['content-type']);
    const lost = needsXml ? (await findLoss(messages, message))?.reason : undefined;
    return { ...message, source: name, charset, lost, findings: messages.findings(message.id) };
  }

  async function answer(request: z.infer<typeof reportRequest>): Promise<Response> {
    const selected = await selectMessages(messages, request);
    if (selected.length > MAX_MESSAGES) {
      throw new UserError(
        `A report holds up to ${MAX_MESSAGES} messages, not ${selected.length}. Choose a shorter time.`,
      );
    }
    const chosen = request.format === 'evidence' ? withPredecessors(messages, selected) : selected;
    const needsXml = request.format === 'evidence' || request.format === 'html';
    const report = {
      messages: await Array.fromAsync(chosen, (message) => reported(message, needsXml)),
      createdAt: now(),
    };
    const open: OpenMessage = (index) => messages.bytes((chosen[index] as Message).id);
    const stamp = fileNameTime(report.createdAt);
    if (request.format === 'evidence') {
      return attachment(`datex-evidence_${stamp}.zip`, 'application/zip', await evidenceZip(report, open));
    }
    const { extension, type } = FILES[request.format];
    const text = await formatReport(report, request.format, open);
    return attachment(`datex-report_${stamp}.${extension}`, `${type}; charset=utf-8`, [Buffer.from(text)]);
  }

  return new Hono()
    .get('/', input('query', reportRequest), (c) => answer(c.req.valid('query')))
    .post('/', input('json', reportRequest), (c) => answer(c.req.valid('json')));
}
