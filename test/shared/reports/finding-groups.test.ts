import { expect, it } from 'vitest';
import { groupFindings } from '../../../shared/reports/finding-groups.ts';

const finding = (rule, severity, message, path = '/a') => ({ rule, severity, message, path, line: 1, column: 1 });

it('makes one group of a thousand alike findings, with their true total, and lets a rare one stand out', () => {
  const alike = Array.from({ length: 1000 }, (_, n) =>
    finding('schema', 'error', `"x${n}" is not legal in <type>.`, `/s[${n}]/type[${n}]`),
  );
  const rare = [
    finding('schema', 'error', '<a> lacks <b>.'),
    finding('schema', 'error', '"y" is not legal in <type2>.', '/s/other'),
  ];
  const [group, ...others] = groupFindings([...rare, ...alike], [{ rule: 'schema', severity: 'error', count: 5000 }]);
  expect([group.count, group.alike.map(({ length }) => length), others]).toEqual([5000, [1000, 1, 1], []]);
});

it('takes findings for alike that differ only in their times, numbers and ids', () => {
  const messages = [
    'L7a ran out at 2026-01-05T08:00:00Z, 3 days before.',
    'f3-9c ran out at 2026-01-07T10:00:00.5Z, 15 hours before.',
  ];
  expect(groupFindings(messages.map((message) => finding('expired', 'warning', message)))[0].alike).toHaveLength(1);
});

it('puts errors first, then the more frequent rule', () => {
  const findings = [
    ['a', 'info'],
    ['b', 'warning'],
    ['c', 'warning'],
    ['c', 'warning'],
    ['a', 'error'],
  ];
  const groups = groupFindings(findings.map(([rule, severity]) => finding(rule, severity, '')));
  expect(groups.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual([
    'error a',
    'warning c',
    'warning b',
    'info a',
  ]);
});
