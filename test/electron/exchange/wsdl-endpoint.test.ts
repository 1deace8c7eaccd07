import { describe, expect, it } from 'vitest';
import { endpointOf } from '../../../electron/exchange/pull/wsdl.ts';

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
