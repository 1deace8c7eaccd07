import { z } from 'zod';
import { tryOr } from '../../base/try-or.ts';
import { FINDING_SEVERITIES } from '../../model/finding.ts';
import type { BaselineComparison, Defect, KnownDefect } from '../supplier/model.ts';
import { forSupplier, OWN_GAPS } from './for-supplier.ts';
import { defectsOfFindings } from './message-defects.ts';
import { defectId, isGraver } from './period-defects.ts';

export interface Baseline {
  createdAt: string | null;
  defects: KnownDefect[];
}

/** The name of the `meta` element in which a page carries its own baseline. */
export const BASELINE_META = 'datex-defects';

const finding = z.object({
  rule: z.string(),
  severity: z.enum(FINDING_SEVERITIES),
  message: z.string(),
  path: z.string(),
});
const createdAt = z.iso.datetime().nullable().catch(null);
const withDefects = z.object({ createdAt, defects: z.array(finding.extend({ id: z.string() })) });
const withFindings = z.object({ createdAt, messages: z.array(z.object({ findings: z.array(finding) })) });

const knownDefect = ({ id, rule, severity, message, path }: KnownDefect): KnownDefect => ({
  id,
  rule,
  severity,
  message,
  path,
});

export const encodeBaseline = ({ createdAt, defects }: Baseline): string =>
  encodeURIComponent(JSON.stringify({ createdAt, defects: defects.map(knownDefect) }));

/** From a report as JSON or HTML, or from `check`'s JSON. Undefined where the text is none of them. */
export function readBaseline(text: string): Baseline | undefined {
  const carried = new RegExp(`<meta name="${BASELINE_META}" content="([^"]*)"`).exec(text)?.[1];
  const json = tryOr((): unknown => JSON.parse(carried ? decodeURIComponent(carried) : text), undefined);
  const listed = withDefects.safeParse(json).data;
  if (listed) return listed;
  const checked = withFindings.safeParse(json).data;
  if (!checked) return undefined;
  const defects = checked.messages
    .flatMap(({ findings }) => defectsOfFindings(findings.map((one) => ({ ...one, line: 1, column: 1 }))))
    .filter(({ rule }) => !OWN_GAPS.has(rule))
    .map((one) => knownDefect({ ...one, id: defectId(one.key), message: forSupplier(one.examples[0]?.message ?? '') }));
  return { createdAt: checked.createdAt, defects };
}

/** Marks each defect. One that has become graver is new. `couldShow` tells whether a rule was run on anything. */
export function compareWithBaseline(
  defects: Defect[],
  baseline: Baseline,
  couldShow: (rule: string) => boolean,
): BaselineComparison {
  const known = new Map<string, KnownDefect>();
  for (const one of baseline.defects) {
    if (!isGraver(known.get(one.id)?.severity ?? 'info', one.severity)) known.set(one.id, one);
  }
  for (const defect of defects) {
    const before = known.get(defect.id);
    known.delete(defect.id);
    if (!before || isGraver(defect.severity, before.severity)) defect.baseline = 'new';
    else defect.baseline = defect.current === false ? 'mended' : 'still there';
  }
  const { mended = [], unchecked = [] } = Object.groupBy(known.values(), ({ rule }) =>
    couldShow(rule) ? 'mended' : 'unchecked',
  );
  const meanwhile = defects.filter((defect) => defect.baseline === 'mended').map(knownDefect);
  return { createdAt: baseline.createdAt, mended: [...mended, ...meanwhile], unchecked };
}
