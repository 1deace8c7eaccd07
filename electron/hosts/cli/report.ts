import { Command, Option } from 'commander';
import type { Time } from '../../../shared/base/time.ts';
import type { Supplier } from '../../../shared/model/supplier.ts';
import { SUPPLIER_REPORT_FORMATS, type SupplierReportFormat } from '../../../shared/reports/supplier/model.ts';
import { openDefectNotes } from '../../config/defect-notes.ts';
import { writeNewFile } from '../../outputs/exports/new-file.ts';
import { readBaselineFile } from '../../outputs/reports/baseline-file.ts';
import { storedSource } from '../../outputs/reports/source.ts';
import { formatSupplierReport, supplierEvidence } from '../../outputs/reports/supplier-files.ts';
import { reportOnSupplier } from '../../outputs/reports/supplier-report.ts';
import {
  addWorkspaceOptions,
  namedSupplier,
  outputPath,
  time,
  type WorkspaceOptions,
  withWorkspace,
} from './options.ts';

interface ReportOptions extends WorkspaceOptions {
  supplier: string;
  from?: Time;
  to?: Time;
  format?: SupplierReportFormat;
  evidence?: string;
  baseline?: string;
}

const EXAMPLES = `
Examples:
  datex-viewer report --supplier ndw --from 2026-03-14 --to 2026-03-15 > report.html
  datex-viewer report --supplier ndw --baseline report.html --format text --evidence evidence.zip

Exit status: 0 the report is written, whatever it says; 2 the call is wrong.`;

async function printReport(options: ReportOptions): Promise<void> {
  const { from, to, evidence, format = process.stdout.isTTY ? 'text' : 'html' } = options;
  const baseline = options.baseline ? await readBaselineFile(options.baseline) : undefined;
  await withWorkspace(options, async (workspace) => {
    const supplier = namedSupplier(workspace, options.supplier) as Supplier;
    const source = storedSource(workspace.store, supplier, { from, to });
    const notes = openDefectNotes(workspace.dataDir).of(supplier.id);
    const report = await reportOnSupplier(source, { now: workspace.now(), notes, baseline });
    if (evidence) await writeNewFile(evidence, () => supplierEvidence(report, source));
    process.stdout.write(formatSupplierReport(report, format));
  });
}

export const reportCommand = (): Command =>
  addWorkspaceOptions(
    new Command('report')
      .description('Print the report to send to a supplier: its defects, outages, freshness and completeness.')
      .requiredOption('--supplier <name>', 'whom it is on')
      .option('--from <time>', 'only what was received from then on', time)
      .option('--to <time>', 'only what was received until then', time)
      .addOption(
        new Option('--format <format>', 'the form of the report (default: html; on a terminal, text)').choices(
          SUPPLIER_REPORT_FORMATS,
        ),
      )
      .option('--evidence <zip>', 'also write the report with the messages that it cites to a new zip', outputPath)
      .option('--baseline <report>', 'an earlier report: marks each defect as new, mended or still there'),
  )
    .addHelpText('after', EXAMPLES)
    .action(printReport);
