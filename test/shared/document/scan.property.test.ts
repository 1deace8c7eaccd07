import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { positionsIn } from '../../../shared/document/positions.ts';
import { scanXml } from '../../../shared/document/scan.ts';
import { askLibxml } from '../../support/libxml.ts';
import { mutated, mutations } from '../../support/mutations.ts';
import { propertyOptions } from '../../support/property.ts';
import { askSaxes, contents, epilogs, PREFIXES, prologs } from '../../support/xml-soup.ts';

const documents = fc
  .tuple(prologs, contents, epilogs)
  .map(([prolog, content, epilog]) => `${prolog}<root${PREFIXES}>${content}</root>${epilog}`);
const damaged = fc
  .tuple(contents, mutations)
  .map(([content, changes]) => mutated(`<root${PREFIXES}>${content}</root>`, changes));

const plain = ({ name, namespace, attributes, children, text }) => ({
  name,
  namespace,
  attributes: Object.entries(attributes),
  children: children.map(plain),
  text,
});

it('judges well-formedness and namespaces as libxml2 does, and reads the tree that saxes reads', async () => {
  const seen = new Set();
  await fc.assert(
    fc.property(fc.oneof(documents, damaged), (xml) => {
      const { root, fault } = scanXml(xml, { strict: true });
      const isSound = askLibxml(xml).verdict === 'valid';
      seen.add(isSound);
      expect(Boolean(root && !fault), fault?.message).toBe(isSound);
      if (isSound) expect(plain(root)).toEqual(askSaxes(xml));
      else expect(fault?.message ?? '').not.toMatch(/undefined/);
    }),
    propertyOptions(3000),
  );
  expect(seen.size).toBe(2);
});

it('calls a sound text cut off wherever it is cut inside its root', () =>
  fc.assert(
    fc.property(contents, fc.nat(), (content, where) => {
      const xml = `<root${PREFIXES}>${content}</root>`;
      fc.pre(askLibxml(xml).verdict === 'valid');
      const start = [...xml].slice(0, 1 + (where % ([...xml].length - 1))).join('');
      expect(scanXml(start, { strict: true }).fault, start).toMatchObject({ kind: 'cut' });
    }),
    propertyOptions(1000),
  ));

it('reads a long text whose characters lie across the blocks that it is encoded in', () => {
  for (const filling of ['', 'x', 'xx']) {
    const text = filling + 'é🚧’a'.repeat(70_000);
    const { root, fault } = scanXml(`<root><a>${text}</a><b c="1"/></root>`, { strict: true });
    expect([fault, root.children[0].text === text, root.children[1].attributes]).toEqual([undefined, true, { c: '1' }]);
  }
});

it('gives the line and column of any index of a long text', () =>
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom('a', '🚧', '\n', '\r\n', '\r'), { minLength: 1 }),
      fc.nat(),
      (parts, where) => {
        const unit = `<${parts.join('')}`;
        const count = Math.ceil(200_000 / unit.length);
        const lines = unit.repeat(where % count).split(/\r\n|\r|\n/);
        expect(positionsIn(unit.repeat(count))((where % count) * unit.length)).toEqual({
          line: lines.length,
          column: [...lines.at(-1)].length + 1,
        });
      },
    ),
    propertyOptions(20),
  ));
