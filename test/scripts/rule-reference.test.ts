import { globSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from '../../scripts/project.ts';
import { REFERENCE_FILE, ruleReference } from '../../scripts/rule-reference.ts';
import { RULES } from '../../shared/rules/registry.ts';

it('keeps docs/rules.md current (run node scripts/rule-reference.ts)', () => {
  expect(readFileSync(REFERENCE_FILE, 'utf8')).toBe(ruleReference());
});

it('registers every rule once, each in a file named for its id', async () => {
  const written: string[] = [];
  for (const file of globSync(['shared/rules/*/**/*.ts', 'shared/publications/*/rules/**/*.ts'], { cwd: root })) {
    const exported = Object.values<{ id?: string; severity?: string }>(await import(join(root, file)));
    for (const rule of exported.filter((value) => value?.id && value.severity)) {
      expect(basename(file)).toBe(`${rule.id}.ts`);
      written.push(rule.id);
    }
  }
  expect(RULES.map(({ id }) => id).sort()).toEqual(written.sort());
});
