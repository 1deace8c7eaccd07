import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DESCRIPTIONS } from '../../scripts/api-descriptions.ts';
import { apiReference, REFERENCE_FILE, routes } from '../../scripts/api-reference.ts';

it('describes every route once, and no other (edit scripts/api-descriptions.ts)', () => {
  const described = Object.values(DESCRIPTIONS).flatMap((group) => Object.keys(group).filter((route) => group[route]));
  expect(described.sort()).toEqual([...routes().keys()].sort());
});

it('keeps docs/api.md current (run node scripts/api-reference.ts)', () => {
  expect(readFileSync(REFERENCE_FILE, 'utf8')).toBe(apiReference());
});

it('gives the parameters that a route checks, with their types and defaults', () => {
  const row = apiReference()
    .split('\n')
    .find((line) => line.startsWith('| `GET /suppliers/:id/attempts`'));
  expect(row).toContain('Query: `to?` number, `limit?` integer = `200`');
});
