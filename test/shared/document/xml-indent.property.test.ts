import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { indent } from '../../../shared/document/indent.ts';
import { propertyOptions } from '../../support/property.ts';

it('indenting changes nothing but white space in any text, and finds every character again', async () => {
  const bits = ['<a>', '</a>', '<b x="', '"', '/>', '<', '>', '<!--', '-->', '<![CDATA[', ']]>', ' ', '\n', 'é', '😀'];
  await fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...bits), maxLength: 40 }), (xml) => {
      const { text, toShown, toReceived } = indent(xml);
      expect(text.replace(/\s/g, '')).toBe(xml.replace(/\s/g, ''));
      for (const { index } of xml.matchAll(/\S/g)) {
        expect([text[toShown(index)], toReceived(toShown(index))]).toEqual([xml[index], index]);
      }
    }),
    propertyOptions(300),
  );
});
