import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { FINDING_SEVERITIES, type FindingSeverity } from '../../../shared/model/finding.ts';
import { MIN_INTERVAL_SECONDS } from '../../../shared/model/supplier.ts';
import { REPORT_FORMATS, type Report, type ReportFormat } from '../../../shared/reports/report.ts';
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
}

const EXAMPLES = `
Examples:
  datex-viewer check feed.xml
  datex-viewer check ./pushes --sequence --ignore version-format
  datex-viewer check https://example.org/content.xml --polls 10 --every 60 --format html > report.html
  datex-viewer check ./feeds --format junit --fail-on warning --evidence evidence.zip

Exit status: 0 no error found, 1 an error found, 2 the call is wrong.`;

function fails({ messages }: Report, failOn: FindingSeverity): boolean {
  const failing = FINDING_SEVERITIES.slice(0, FINDING_SEVERITIES.indexOf(failOn) + 1);
  return messages.some(
    ({ verdict, ruleCounts }) =>
      verdict === 'unreadable' || ruleCounts.some(({ severity }) => failing.includes(severity)),
  );
}

async function check(names: string[], options: Options): Promise<void> {
  const { format, failOn, evidence } = options;
  const inputs = await inputsOf(names, options);
  async function reportOn(checked: Checked[]): Promise<void> {
    const { formatReport, writeEvidence } = await import('../../outputs/reports/write.ts');
    const report: Report = { messages: checked.map(({ message }) => message), createdAt: Date.now(), failOn };
    const open = (index: number): AsyncIterable<Uint8Array> => (checked[index] as Checked).open();
    process.stdout.write(await formatReport(report, format, open, process.stdout));
    if (evidence) await writeEvidence(report, open, evidence);
    if (fails(report, failOn)) process.exitCode = 1;
  }
  const alone = await checkAlone(inputs, options);
  if (alone) return reportOn([alone]);
  // Successive deliveries need a store to be compared in. It lasts as long as the check.
  const storeDir = mkdtempSync(join(tmpdir(), 'datex-viewer-check-'));
  process.once('exit', () => rmSync(storeDir, { recursive: true, force: true, maxRetries: 3 }));
  await withWorkspace({ ...options, storeDir }, async (workspace) =>
    reportOn(await checkInputs(workspace, inputs, options)),
  );
}

export function checkCommand(): Command {
  const command = new Command('check')
    .description('Validate messages and report what is wrong with them. Nothing is stored.')
    .argument('<inputs...>', 'files, folders, archives, patterns or addresses; - for standard input')
    .option('--sequence', "the inputs are one supplier's successive deliveries")
    .addOption(new Option('--format <format>', 'the form of the report').choices(REPORT_FORMATS).default('text'))
    .option('--evidence <zip>', 'also write the report with its messages to a new zip', outputPath)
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
