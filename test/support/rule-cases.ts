import { expect } from 'vitest';

/** Holds a rule's findings against one expectation: `at` is the text that the element at fault begins with. */
export function expectFinding(xml, findings, rule, { at, says, severity }) {
  const found = findings.filter((finding) => finding.rule === rule);
  expect(found).toHaveLength(1);
  const [{ line, column, message }] = found;
  expect(xml.split('\n')[line - 1].slice(column - 1, column - 1 + at.length)).toBe(at);
  expect(message).toMatch(says);
  expect(found[0].severity).toBe(severity);
}
