import { expect, it } from 'vitest';
import { readRows } from '../../../renderer/platform/api/read-rows.ts';

it('reads the same rows wherever their bytes are cut', async () => {
  const rows = ['Fryslân\n🚧', '', 'A1'].map((name) => ({ supplierId: 'a', name }));
  const bytes = Buffer.from(rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
  for (let length = 1; length <= bytes.length; length++) {
    const starts = Array.from({ length: Math.ceil(bytes.length / length) }, (_, index) => index * length);
    const body = ReadableStream.from(starts.map((start) => bytes.subarray(start, start + length)));
    expect(await readRows({ body })).toEqual(rows);
  }
});
