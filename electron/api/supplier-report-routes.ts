import { Hono } from 'hono';
import { z } from 'zod';
import type { Time } from '../../shared/base/time.ts';
import { SUPPLIER_REPORT_FORMATS, type SupplierReport } from '../../shared/reports/supplier/model.ts';
import { type DefectNotes, defectNoteSchema } from '../config/defect-notes.ts';
import type { SupplierDirectory } from '../config/suppliers/directory.ts';
import { fileNamePart, fileNameTime } from '../outputs/exports/names.ts';
import { baselineIn } from '../outputs/reports/baseline-file.ts';
import { type ReportSource, storedSource } from '../outputs/reports/source.ts';
import { formatSupplierReport, supplierEvidence } from '../outputs/reports/supplier-files.ts';
import { reportOnSupplier } from '../outputs/reports/supplier-report.ts';
import type { Store } from '../storage/store.ts';
import { attachment, REPORT_FILES } from './attachment.ts';
import { idParam, input, knownSupplier } from './input.ts';
import { selectionSchema } from './message-selection.ts';

/** `baseline` is the text of an earlier report. */
const periodRequest = selectionSchema.pick({ from: true, to: true }).extend({ baseline: z.string().optional() });
const fileRequest = periodRequest.extend({ format: z.enum([...SUPPLIER_REPORT_FORMATS, 'evidence']).default('html') });
const defectParam = input('param', z.object({ id: z.string(), defectId: z.string().regex(/^\w{1,40}$/) }));

type Needs = { store: Store; suppliers: SupplierDirectory; now(): Time };

export function supplierReportRoutes({ store, suppliers, now }: Needs, notes: () => DefectNotes) {
  async function reportOn(
    id: string,
    { baseline: earlier, from, to }: z.infer<typeof periodRequest>,
    signal: AbortSignal,
  ): Promise<{ report: SupplierReport; source: ReportSource }> {
    const source = storedSource(store, knownSupplier(suppliers, id), { from, to });
    const baseline = earlier === undefined ? undefined : baselineIn(earlier, 'This file');
    return { source, report: await reportOnSupplier(source, { now: now(), notes: notes().of(id), baseline, signal }) };
  }

  async function fileOf(id: string, request: z.infer<typeof fileRequest>, signal: AbortSignal): Promise<Response> {
    const { report, source } = await reportOn(id, request, signal);
    const stem = `${fileNamePart(report.supplier)}_${fileNameTime(now())}`;
    if (request.format === 'evidence') {
      return attachment(`datex-evidence_${stem}.zip`, 'application/zip', await supplierEvidence(report, source));
    }
    const { extension, type } = REPORT_FILES[request.format];
    return attachment(`datex-report_${stem}.${extension}`, type, [
      Buffer.from(formatSupplierReport(report, request.format)),
    ]);
  }

  return new Hono()
    .get('/:id', idParam, input('query', fileRequest), (c) =>
      fileOf(c.req.valid('param').id, c.req.valid('query'), c.req.raw.signal),
    )
    .post('/:id', idParam, input('json', fileRequest), (c) =>
      fileOf(c.req.valid('param').id, c.req.valid('json'), c.req.raw.signal),
    )
    .post('/:id/preview', idParam, input('json', periodRequest), async (c) =>
      c.json((await reportOn(c.req.valid('param').id, c.req.valid('json'), c.req.raw.signal)).report),
    )
    .put('/:id/defects/:defectId', defectParam, input('json', defectNoteSchema), async (c) => {
      const { id, defectId } = c.req.valid('param');
      await notes().change(knownSupplier(suppliers, id).id, defectId, c.req.valid('json'));
      return c.body(null, 204);
    });
}
