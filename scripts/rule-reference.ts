import { writeFileSync } from 'node:fs';
import type { Rule } from '../shared/publications/rule.ts';
import { GROUP_TITLES } from '../shared/rules/groups.ts';
import { RULES } from '../shared/rules/registry.ts';

export const REFERENCE_FILE = new URL('../docs/rules.md', import.meta.url);

const INTRODUCTION = `# Rules

<!-- Generated from shared/rules by \`node scripts/rule-reference.ts\`. Change the rules, not this page. -->

Every message is held against these rules, whether it was polled, pushed, opened or checked. A finding gives its rule,
its record, and the line and column of the element at fault. The verdict (\`valid\`, \`invalid\`) is the schema's alone.

- An **error** breaks the standard in a way that costs consumers data. \`check\` exits 1.
- A **warning** is probably wrong, or wrong in a way that consumers survive. \`check --fail-on warning\` exits 1.
- An **info** is worth knowing, and is shown as a note. \`check --fail-on info\` exits 1.

The severity below is a rule's usual one. A milder or graver case gets another: a record without a location is only a
note when the record is an end. A supplier's settings can switch a rule off or give all its findings one severity, and
\`check --ignore RULE\` switches it off for one run.

One fault is one error. Where the schema reports what a rule finds too, such as a decimal comma, the rule's finding is
a note that says how the value was read. It keeps its own severity if no schema judges that place, or if \`schema\` is
switched off or lowered.

One systematic fault is one finding. Where more than three rows or statuses of a [layer](layers.md) break a rule in the
same way, the first is reported with their number, which is its \`count\` in JSON. The schema's errors are not grouped, except for the habits of a [JSON dialect](json.md#dialects).

The rules between deliveries run on a supplier's messages, and with \`check --sequence\` or \`check URL --polls N\`. The
rules on the wire run with "Test this supplier" and \`check URL\`. Ages are measured from the publication time, so an old
file is judged as on its day; only \`time-in-future\` and \`feed-stale\` go by the clock, which \`--at\` sets.

"Developers Guide" is the DATEX II v2.0 Software Developers Guide, document version 1.2.`;

function entryOf({ id, severity, description, why, remedy, source }: Rule): string {
  const facts = [`Severity: ${severity}`, `Remedy: ${remedy}`, ...(source ? [`Source: ${source}`] : [])];
  return `### ${id}\n\n${description} ${why}\n\n${facts.map((fact) => `- ${fact}`).join('\n')}`;
}

/** It has lists and no tables, because the formatter would pad a table and the page would then look outdated. */
export function ruleReference(): string {
  const groups = [...Map.groupBy(RULES, ({ group }) => GROUP_TITLES[group])];
  const index = groups.map(([title, rules]) => `- ${title}: ${rules.map(({ id }) => `[${id}](#${id})`).join(', ')}`);
  const sections = groups.flatMap(([title, rules]) => [`## ${title}`, ...rules.map(entryOf)]);
  return `${[INTRODUCTION, index.join('\n'), ...sections].join('\n\n')}\n`;
}

if (import.meta.main) writeFileSync(REFERENCE_FILE, ruleReference());
