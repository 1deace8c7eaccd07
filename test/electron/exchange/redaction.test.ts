import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { redactor } from '../../../electron/exchange/redaction.ts';
import { escapeXml } from '../../../shared/document/write.ts';
import { propertyOptions } from '../../support/property.ts';

describe('redaction', () => {
  it('hides any secret, however an address, XML or JSON spells it', async () => {
    const spellings = [String, encodeURIComponent, escapeXml, (text) => JSON.stringify(text).slice(1, -1)];
    const hidden = fc.property(fc.string({ minLength: 4 }), fc.constantFrom(...spellings), (key, spell) => {
      expect(redactor({ key })(`\n${spell(key)}\n`)).toMatch(/^\n.?\{\{key\}\}.?\n$/);
    });
    await fc.assert(hidden, propertyOptions(200));
  });
});
