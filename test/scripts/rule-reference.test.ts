import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { REFERENCE_FILE, ruleReference } from '../../scripts/rule-reference.ts';
import { RULES } from '../../shared/rules/registry.ts';

it('keeps docs/rules.md current (run node scripts/rule-reference.ts)', () => {
  expect(readFileSync(REFERENCE_FILE, 'utf8')).toBe(ruleReference());
});

it.each(['message', 'delivery', 'wire'])('registers every %s rule, each in a file named for its id', (group) => {
  const files = readdirSync(new URL(`../../shared/rules/${group}`, import.meta.url));
  const registered = RULES.filter((rule) => rule.group === group).map(({ id }) => `${id}.ts`);
  expect(registered.sort()).toEqual(files.sort());
});
