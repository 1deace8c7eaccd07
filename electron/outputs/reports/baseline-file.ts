import { readFile } from 'node:fs/promises';
import { type Baseline, readBaseline } from '../../../shared/reports/defects/baseline.ts';
import { toUtf8 } from '../../platform/bytes/decode.ts';
import { UserError } from '../../platform/user-error.ts';

export function baselineIn(text: string, name: string): Baseline {
  const baseline = readBaseline(text);
  if (baseline) return baseline;
  throw new UserError(
    `${name} is no baseline. Give an earlier report on a supplier as HTML or JSON, or the JSON of "check".`,
  );
}

export async function readBaselineFile(path: string): Promise<Baseline> {
  const bytes = await readFile(path).catch((error: Error) => {
    throw new UserError(`The baseline could not be read. ${error.message}`);
  });
  // PowerShell redirects output as UTF-16.
  return baselineIn(Buffer.concat(await Array.fromAsync(toUtf8([bytes]))).toString(), path);
}
