import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Command, Option } from 'commander';
import { MIN_INTERVAL_SECONDS } from '../../../shared/base/time.ts';
import { FINDING_SEVERITIES, type FindingSeverity } from '../../../shared/model/finding.ts';
import { REPORT_FORMATS, type Report, type ReportFormat } from '../../../shared/reports/report.ts';
import type { Store } from '../../storage/store.ts';
import { addAddressOptions } from './address-options.ts';
import { type Checked, type CheckOptions, checkAlone, checkInputs, inputsOf } from './check-inputs.ts';
import {
  addWorkspaceOptions,
  crsOption,
  outputPath,
  repeated,
  updatesOption,
  wholeNumber,
  withWorkspace,
} from './options.ts';

interface Options extends CheckOptions {
  format: ReportFormat;
  failOn: FindingSeverity;
  evidence?: string;
  baseline?: string;
}

const EXAMPLES = `
Examples:
  datex-viewer check feed.xml
  datex-viewer check ./pushes --sequence --ignore version-format
  datex-viewer check https://example.org/content.xml --polls 10 --every 60 --format html > report.html
  datex-viewer check ./feeds --format junit --fail-on warning --evidence evidence.zip
  datex-viewer check ./feeds --baseline known.json

Exit status: 0 no error found, 1 an error found, 2 the call is wrong.`;

function fails({ messages, byDefect }: Report, failOn: FindingSeverity): boolean {
  const failing = FINDING_SEVERITIES.slice(0, FINDING_SEVERITIES.indexOf(failOn) + 1);
  const faults = byDefect?.report.baseline
    ? byDefect.report.defects.filter(({ baseline }) => baseline === 'new')
    : messages.flatMap(({ ruleCounts }) => ruleCounts);
  // An unreadable message hides whatever else is new, so no baseline excuses it.
  return (
    messages.some(({ verdict }) => verdict === 'unreadable') ||
    faults.some(({ severity }) => failing.includes(severity))
  );
}

async function check(names: string[], options: Options): Promise<void> {
  const { format, failOn, evidence, sequence, polls } = options;
  const baseline = options.baseline
    ? await (await import('../../outputs/reports/baseline-file.ts')).readBaselineFile(options.baseline)
    : undefined;
  const inputs = await inputsOf(names, options);
  async function reportOn(checked: Checked[], store?: Store): Promise<void> {
    const { reportParts, writeEvidence } = await import('../../outputs/reports/write.ts');
    const report: Report = { messages: checked.map(({ message }) => message), createdAt: Date.now(), failOn };
    const replacesHtml = Boolean(sequence || polls || baseline) && (format === 'html' || Boolean(evidence));
    if (replacesHtml || baseline || format === 'json' || evidence) {
      const { reportByDefect } = await import('./check-defects.ts');
      report.byDefect = {
        report: await reportByDefect(checked, { store, baseline, isForPage: replacesHtml }, options),
        replacesHtml,
      };
    }
    if (fails(report, failOn)) process.exitCode = 1;
    const open = (index: number): AsyncIterable<Uint8Array> => (checked[index] as Checked).open();
    await pipeline(reportParts(report, format, open, process.stdout), process.stdout, { end: false });
    if (evidence) await writeEvidence(report, open, evidence);
  }
  const alone = await checkAlone(inputs, options);
  if (alone) return reportOn([alone]);
  // Successive deliveries need a store to be compared in. It lasts as long as the check.
  const storeDir = mkdtempSync(join(tmpdir(), 'datex-viewer-check-'));
  process.once('exit', () => rmSync(storeDir, { recursive: true, force: true, maxRetries: 3 }));
  await withWorkspace({ ...options, storeDir }, async (workspace) =>
    reportOn(await checkInputs(workspace, inputs, options), workspace.store),
  );
}

export function checkCommand(): Command {
  const command = new Command('check')
    .description('Validate messages and report what is wrong with them. Nothing is stored.')
    .argument('<inputs...>', 'files, folders, archives, patterns or addresses; - for standard input')
    .option('--sequence', "the inputs are one supplier's successive deliveries")
    .addOption(new Option('--format <format>', 'the form of the report').choices(REPORT_FORMATS).default('text'))
    .option('--evidence <zip>', 'also write the report with its messages to a new zip', outputPath)
    .option('--baseline <report>', 'an earlier report; only defects that it lacks give exit status 1')
    .option('--ignore <rule>', 'switch a rule off; may be repeated', repeated)
    .addOption(
      new Option('--fail-on <severity>', 'the mildest finding that gives exit status 1')
        .choices(FINDING_SEVERITIES)
        .default('error'),
    )
    .addOption(updatesOption())
    .addOption(crsOption())
    .option('--polls <count>', 'fetch each address this often, and compare the deliveries', wholeNumber(1, 100_000))
    .option('--every <seconds>', 'the time between polls (default: 60)', wholeNumber(MIN_INTERVAL_SECONDS, 86_400))
    .addHelpText('after', EXAMPLES)
    .action(check);
  return addWorkspaceOptions(addAddressOptions(command), { needsSchemas: true });
}
