import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Hono } from 'hono';
import { z } from 'zod';
import type { Time } from '../../shared/base/time.ts';
import { listed } from '../../shared/base/wording.ts';
import type { Message } from '../../shared/model/message.ts';
import { REPORT_FORMATS, type Report, type ReportedMessage } from '../../shared/reports/report.ts';
import { type SupplierReport, sourceOf } from '../../shared/reports/supplier/model.ts';
import { ruleById } from '../../shared/rules/registry.ts';
import { type DefectNotes, openDefectNotes } from '../config/defect-notes.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { oldestFirst } from '../outputs/exports/messages.ts';
import { fileNameTime } from '../outputs/exports/names.ts';
import { deliveryBefore, listedSource, storedSource } from '../outputs/reports/source.ts';
import { withStoredFindings } from '../outputs/reports/stored-message.ts';
import { reportOnSupplier } from '../outputs/reports/supplier-report.ts';
import { evidenceZip, type OpenMessage, reportParts } from '../outputs/reports/write.ts';
import { charsetOf } from '../platform/bytes/encoding.ts';
import { findLoss } from '../storage/lost-messages.ts';
import type { Store } from '../storage/store.ts';
import { attachment, REPORT_FILES } from './attachment.ts';
import { input } from './input.ts';
import { selectionSchema, selectMessages } from './message-selection.ts';
import { supplierReportRoutes } from './supplier-report-routes.ts';

/** A page on more messages than this goes by defect, not message by message. */
const MOST_ON_A_PAGE = 10;

const reportRequest = selectionSchema.extend({ format: z.enum([...REPORT_FORMATS, 'evidence']).default('html') });
type ReportRequest = z.infer<typeof reportRequest>;

/** A fault between deliveries is proved only with the delivery before, so that one is added. Oldest first. */
async function withPredecessors(store: Store, chosen: Message[]): Promise<Message[]> {
  const byId = new Map(chosen.map((message) => [message.id, message]));
  for (const message of chosen) {
    if (!message.ruleCounts.some(({ rule }) => ruleById(rule)?.group === 'delivery')) continue;
    const before = deliveryBefore(store, message);
    if (before) byId.set(before.id, before);
    await nextTurn();
  }
  return oldestFirst([...byId.values()]);
}

type Needs = { store: Store; suppliers: SupplierDirectory; dataDir: string; now(): Time };

export function reportRoutes(needs: Needs) {
  const { store, suppliers, dataDir, now } = needs;
  const { messages } = store;
  let opened: DefectNotes | undefined;
  /** Opened at first use, so that a damaged file stops only the reports. */
  function notes(): DefectNotes {
    opened ??= openDefectNotes(dataDir);
    return opened;
  }

  async function reported(message: Message, needsXml: boolean): Promise<ReportedMessage> {
    await nextTurn();
    const charset = charsetOf(message.arrival.headers?.['content-type']);
    const lost = needsXml ? (await findLoss(messages, message))?.reason : undefined;
    return withStoredFindings(store, message, { source: sourceOf(message), charset, lost });
  }

  function byDefect(chosen: Message[], request: ReportRequest, signal: AbortSignal): Promise<SupplierReport> {
    const ids = [...new Set(chosen.map(({ supplierId }) => supplierId))];
    const only = ids.length === 1 ? suppliers.get(ids[0] as string) : undefined;
    const options = { now: now(), notes: only && notes().of(only.id), signal };
    if (only && !request.ids && !request.verdict && !request.hideUnchanged)
      return reportOnSupplier(storedSource(store, only, request), options);
    const names = listed(
      ids.map((id) => suppliers.get(id)?.name ?? id),
      'and',
    );
    const entries = chosen.map((message) => ({
      message,
      series: message.supplierId,
      defects: () => messages.defects(message),
      open: () => messages.bytes(message.id),
    }));
    return reportOnSupplier(listedSource(names, entries), options);
  }

  async function answer(request: ReportRequest, signal: AbortSignal): Promise<Response> {
    const { format } = request;
    const selected = await selectMessages(messages, request);
    const chosen = format === 'evidence' ? await withPredecessors(store, selected) : selected;
    const replacesHtml = (format === 'evidence' || format === 'html') && selected.length > MOST_ON_A_PAGE;
    const needsXml = format === 'evidence' || (format === 'html' && !replacesHtml);
    const report: Report = {
      messages: await Array.fromAsync(chosen, (message) => reported(message, needsXml)),
      createdAt: now(),
      byDefect: replacesHtml ? { report: await byDefect(selected, request, signal), replacesHtml } : undefined,
    };
    const open: OpenMessage = (index) => messages.bytes((chosen[index] as Message).id);
    const stamp = fileNameTime(report.createdAt);
    if (format === 'evidence') {
      return attachment(`datex-evidence_${stamp}.zip`, 'application/zip', await evidenceZip(report, open));
    }
    const { extension, type } = REPORT_FILES[format];
    const parts = reportParts(report, format, open);
    // A page is made before the answer begins, so that a failure can still be told.
    const content = format === 'html' ? await Array.fromAsync(parts) : parts;
    return attachment(`datex-report_${stamp}.${extension}`, type, Readable.from(content, { objectMode: false }));
  }

  return new Hono()
    .get('/', input('query', reportRequest), (c) => answer(c.req.valid('query'), c.req.raw.signal))
    .post('/', input('json', reportRequest), (c) => answer(c.req.valid('json'), c.req.raw.signal))
    .route('/suppliers', supplierReportRoutes(needs, notes));
}
