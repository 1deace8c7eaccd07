import { expect, it } from 'vitest';
import { contentFactsOf, factsOf } from '../../../shared/reports/supplier/wording.ts';

function reportOn(count) {
  const addresses = Array.from({ length: count }, (_, n) => `https://example.org/${n}.xml`);
  const watched = { share: 1, watchedMs: 60_000, downMs: 0, attempts: 2, failures: 0, outages: 0 };
  return {
    addresses,
    from: '2026-01-05T09:00:00Z',
    to: '2026-01-05T09:01:00Z',
    timesOf: 'receipt',
    schemas: ['2.3'],
    publications: [],
    availability: addresses.map((address) => ({ address, ...watched })),
    freshness: [],
  };
}

const namesOf = (facts) => facts.map(([name]) => name);

it('heads a report with the address and its availability', () => {
  expect(namesOf(factsOf(reportOn(1)))).toEqual(['Address', 'Period', 'Schema', 'Availability']);
  expect(contentFactsOf(reportOn(1))).toEqual([]);
});

it('keeps the head short for many addresses, and gives each of them further down', () => {
  const report = reportOn(12);
  expect(namesOf(factsOf(report))).toEqual(['Address', 'Period', 'Schema']);
  expect(namesOf(contentFactsOf(report))).toEqual([...Array(12).fill('Address'), ...Array(12).fill('Availability')]);
});
