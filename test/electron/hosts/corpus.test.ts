import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assess, testSupplier } from '../../support/assess.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';

async function afterSequence(name, options = {}) {
  const supplier = await testSupplier({ channel: 'file', ...options });
  const verdicts = new Set();
  for (const file of readdirSync(corpus('feeds/sequences', name)).sort()) {
    verdicts.add((await supplier.deliver(readFileSync(corpus('feeds/sequences', name, file)))).verdict);
  }
  return { rows: await supplier.rows(), verdicts };
}

describe.skipIf(!hasCorpus)('real feeds', () => {
  const rows = hasCorpus ? readFileSync(corpus('feeds/expected.tsv'), 'utf8').trimEnd().split('\n').slice(1) : [''];

  it.each(rows.map((row) => row.split('\t')))(
    '%s is read as expected',
    async (file, version, envelope, publication, situations, records, placed, verdict) => {
      expect(await assess(readFileSync(corpus('feeds', file)))).toMatchObject({
        version,
        envelope: envelope || null,
        publication: publication || null,
        situations: Number(situations),
        records: Number(records),
        placed: expect.toSatisfy((count) => count >= Number(placed)),
        verdict,
      });
    },
  );

  it('leave nine of ten records live after the 30 NTIS pushes, all valid against their profile', async () => {
    const { rows, verdicts } = await afterSequence('gb-ntis-push', { schemas: corpus('profiles/gb-ntis') });
    expect(rows).toHaveLength(10);
    expect(rows.filter(({ state }) => state !== 'live').map(({ summary }) => summary.id)).toEqual([
      expect.stringContaining('950059'),
    ]);
    expect([...verdicts]).toEqual(['valid']);
  });

  it('leave B, D, E and F live after the NTIS refresh', async () => {
    const { rows } = await afterSequence('gb-ntis-refresh');
    const live = rows.filter(({ state }) => state === 'live');
    expect(live.map(({ summary }) => summary.id.at(-1)).sort()).toEqual(['B', 'D', 'E', 'F']);
  });
});
