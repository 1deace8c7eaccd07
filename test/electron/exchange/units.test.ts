import { setTimeout } from 'node:timers/promises';
import * as fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { paced } from '../../../electron/exchange/body.ts';
import { secondsUntilNextPoll } from '../../../electron/exchange/poller.ts';
import { endpointOf } from '../../../electron/exchange/pull/wsdl.ts';
import { redactor } from '../../../electron/exchange/redaction.ts';
import { escapeXml } from '../../../shared/document/escape.ts';
import { propertyOptions } from '../../support/property.ts';

describe('the wait after failures', () => {
  it.each([
    [5, [5, 5, 10, 20, 40, 80, 160, 300]],
    [900, [900, 30, 60, 120, 240, 480, 900, 900]],
  ])('doubles up to a ceiling, at an interval of %i s', (interval, waits) => {
    expect(waits.map((_, failures) => secondsUntilNextPoll(interval, failures))).toEqual(waits);
  });
});

describe('the pace of a body', () => {
  it('is too slow when it keeps coming for 30 time-outs', async () => {
    let now = 0;
    using _clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    async function* trickle() {
      for (; now < 3_600_000; now += 20_000) yield Buffer.alloc(9000);
    }
    await expect(Array.fromAsync(paced(trickle(), 30))).rejects.toThrow('had not finished after 920 s');
  });

  it('does not count the time in which we are the slow side', async () => {
    async function* ready() {
      yield* [Buffer.from('a'), Buffer.from('b')];
    }
    expect(await Array.fromAsync(paced(ready(), 0.01), (chunk) => setTimeout(30, String(chunk)))).toEqual(['a', 'b']);
  });
});

describe('the endpoint of a WSDL', () => {
  it.each([
    ['as stated', 'https://b.example/pull', 'https://a.example/x?wsdl', 'https://b.example/pull'],
    ['not the template’s', 'http://localhost:8080/pull', 'https://a.example/x?id=7&WSDL', 'https://a.example/x?id=7'],
    ['beside a file', 'http://localhost:8080/pull', 'https://a.example/x.wsdl', 'https://a.example/pull'],
    ['not behind the TLS gateway', 'http://a.example:8080/pull', 'https://a.example/x?wsdl', 'https://a.example/pull'],
    ['its own address where none is stated', '', 'https://a.example/x?singleWsdl', 'https://a.example/x'],
  ])('is %s', (_, location, wsdl, endpoint) => {
    expect(endpointOf(location, new URL(wsdl)).href).toBe(endpoint);
  });
});

describe('redaction', () => {
  it('hides any secret, however an address, XML or JSON spells it', async () => {
    const spellings = [String, encodeURIComponent, escapeXml, (text) => JSON.stringify(text).slice(1, -1)];
    const hidden = fc.property(fc.string({ minLength: 4 }), fc.constantFrom(...spellings), (key, spell) => {
      expect(redactor({ key })(`\n${spell(key)}\n`)).toMatch(/^\n.?\{\{key\}\}.?\n$/);
    });
    await fc.assert(hidden, propertyOptions(200));
  });
});
