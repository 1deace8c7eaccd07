import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { tryOr } from '../../../shared/base/try-or.ts';
import { indent } from '../../../shared/document/indent.ts';
import { scanJson } from '../../../shared/document/json/scan.ts';
import { documentOf } from '../../../shared/document/json/tree.ts';
import { damaged } from '../../support/json-mutations.ts';
import { propertyOptions } from '../../support/property.ts';

const texts = fc
  .tuple(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom(0, 2, '\t'))
  .map(([value, space]) => JSON.stringify(value, null, space));

function plain({ kind, text, children }) {
  if (kind === 'object') return Object.fromEntries(children.map((member) => [member.name, plain(member)]));
  if (kind === 'array') return children.map(plain);
  return kind === 'string' ? text : JSON.parse(text);
}

const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)];

it('accepts and reads exactly what JSON.parse does', () => {
  const agrees = (text) => {
    const { root, fault } = scanJson(text);
    const parsed = tryOr(() => JSON.stringify(JSON.parse(text)), undefined);
    expect(fault ? undefined : JSON.stringify(plain(root))).toBe(parsed);
    if (fault) expect(fault.index).toBeLessThanOrEqual(text.length);
    if (root) expect(documentOf(root).end).toBeLessThanOrEqual(text.length);
  };
  fc.assert(fc.property(damaged(texts), agrees), propertyOptions(3000));
});

it('gives each value the offsets of its own text', () => {
  const isPlaced = (text) => {
    for (const node of nodesOf(scanJson(text).root)) {
      expect(JSON.stringify(JSON.parse(text.slice(node.valueStart, node.end)))).toBe(JSON.stringify(plain(node)));
    }
  };
  fc.assert(fc.property(texts, isPlaced), propertyOptions(300));
});

it('calls every unfinished document cut off', () => {
  const isCut = (text, length) => {
    expect(scanJson(`[${text}]`.slice(0, length % (text.length + 2))).fault.kind).toBe('cut');
  };
  fc.assert(fc.property(texts, fc.noBias(fc.nat()), isCut), propertyOptions(1000));
});

it('indents as JSON.stringify does, and changes nothing but white space in broken text', () => {
  const isLaidOut = (text) => {
    expect(indent(text, 0, true).text).toBe(JSON.stringify(JSON.parse(text), null, 2));
  };
  fc.assert(fc.property(texts, isLaidOut), propertyOptions(300));
  const keeps = (text) => {
    const { text: shown, toShown } = indent(text, 0, true);
    for (const { 0: character, index } of text.matchAll(/[^ \t\r\n]/g)) expect(shown[toShown(index)]).toBe(character);
  };
  fc.assert(fc.property(damaged(texts), keeps), propertyOptions(300));
});
