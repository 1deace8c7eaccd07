import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { positionKey, readExcerpts } from '../../../electron/outputs/reports/excerpts.ts';
import { positionsIn } from '../../../shared/document/positions.ts';
import { propertyOptions } from '../../support/property.ts';

async function* inChunks(text, size) {
  const characters = [...text];
  for (let start = 0; start < characters.length; start += size)
    yield Buffer.from(characters.slice(start, start + size).join(''));
}

it('marks the element at each position, whatever the line ends, characters and chunks', async () => {
  const gap = fc.string({ unit: fc.constantFrom('\n', '\r\n', '\r', ' ', 'é', '🚧', 'x'.repeat(150)), maxLength: 6 });
  const property = fc.asyncProperty(
    fc.array(gap, { minLength: 1 }),
    fc.integer({ min: 1, max: 400 }),
    async (gaps, size) => {
      const elements = gaps.map((_, index) => `<e${index}>ü${index}</e${index}>`);
      const text = gaps.map((before, index) => before + elements[index]).join('');
      const positions = elements.map((element) => positionsIn(text)(text.indexOf(element)));
      const excerpts = await readExcerpts(inChunks(text, size), [...positions, ...positions].reverse());
      expect(positions.map((position) => excerpts.get(positionKey(position))?.marked)).toEqual(elements);
    },
  );
  await fc.assert(property, propertyOptions(200));
});

it('shows a few lines around the element, without their common indentation', async () => {
  const text = `${'<far/>\n'.repeat(99)}    <a>\n      <b/>\n      <c>1</c>\n      <d/>\n    </a>\n    <e/>\n<far/>`;
  const excerpts = await readExcerpts(inChunks(text, 64), [{ line: 102, column: 7 }]);
  expect([...excerpts.values()]).toEqual([
    { before: '<a>\n  <b/>\n  ', marked: '<c>1</c>', after: '\n  <d/>\n</a>\n<e/>' },
  ]);
});

it('indents the excerpt of a message on one line', async () => {
  const text = `${'<far/>'.repeat(99)}<a><b/><c>1</c><d/></a><e/>${'<far/>'.repeat(99)}`;
  const excerpts = await readExcerpts(inChunks(text, 64), [{ line: 1, column: text.indexOf('<c>') + 1 }]);
  expect([...excerpts.values()]).toEqual([
    { before: '<a>\n  <b/>\n  ', marked: '<c>1</c>', after: '\n  <d/>\n</a>\n<e/>' },
  ]);
});
