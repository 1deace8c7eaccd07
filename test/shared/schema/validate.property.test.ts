import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseXml } from '../../../shared/document/parse.ts';
import { compileSchema, typeNamed } from '../../../shared/schema/compile.ts';
import { readSchemaModel } from '../../../shared/schema/model.ts';
import { Validator } from '../../../shared/schema/validate.ts';
import { askLibxml, validatorOfText } from '../../support/libxml.ts';
import { propertyOptions } from '../../support/property.ts';

const schemaOf = (types) =>
  '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:t" targetNamespace="urn:t" elementFormDefault="qualified">' +
  `<xs:element name="root" type="Root"/>${types}</xs:schema>`;
const documentOf = (content, attributes = '') =>
  `<root xmlns="urn:t" xmlns:o="urn:o" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"${attributes}>${content}</root>`;

/** Gives a function that compares the two validators on a document, and returns their verdict. */
function bothFor(xsd) {
  const schema = compileSchema(readSchemaModel([xsd]));
  expect(schema.beyond).toBeUndefined();
  const theirs = validatorOfText(xsd);
  return (xml) => {
    const ours = new Validator(schema, { maxFaults: 10 });
    ours.validate(parseXml(xml), typeNamed(schema, '{urn:t}Root'));
    const errors = ours.result.faults.filter(({ isRepeat }) => !isRepeat).map(({ message }) => message);
    const { verdict } = askLibxml(xml, theirs);
    expect(errors.length ? 'invalid' : 'valid', `${xml} ${errors}`).toBe(verdict);
    expect(errors.join()).not.toMatch(/undefined/);
    return verdict;
  };
}

const joined = (...choices) =>
  fc.tuple(...choices.map((list) => fc.constantFrom(...list))).map((parts) => parts.join(''));
const often = (sound, ...others) => [...Array(2 * others.length).fill(sound), ...others];

const numbers = joined(
  often('', '-', '+', ' ', '--'),
  ['0', '1', '007', '10', '99', '127', '128', '256', '32768', '2147483647', '2147483648', '9223372036854775808', ''],
  often('', '.', '.0', '.5', '.50', '.125', ',5', '\u00a0', '\n', ' 1', 'e2', 'E-2', 'x'),
).filter((text) => /\d/.test(text.replace(/e.*/i, '')));
const DATES = [
  often('2024', '2023', '1900', '2000', '0000', '12024', '02024', '24', '-0001'),
  ['-02', '-02', '-04', '-12', '-13', '-00', '-1'],
  ['-01', '-28', '-29', '-30', '-31', '-32', '-00'],
];
const TIMES = [
  ['00:00:00', '23:59:59', '23:59:59', '24:00:00', '24:00:01', '12:60:00', '12:00:60', '12:00', '1:00:00'],
  often('', '.5', '.000', '.', ',5'),
];
const ZONES = often('', 'Z', 'Z', 'z', '+01:00', '-14:00', '+14:01', '+0100', '+01', '+01:60');
const words = fc.string({ unit: fc.constantFrom(...'aZ09-_.: é🚧$^\n'), maxLength: 5 });

it.each([
  ...['decimal', 'float', 'integer', 'nonNegativeInteger', 'positiveInteger', 'long', 'int', 'short', 'byte'].map(
    (type) => [type, '', numbers],
  ),
  ['decimal', 'totalDigits=3 fractionDigits=1', numbers],
  ['decimal', 'minExclusive=-1.5 maxInclusive=99.5', numbers],
  ['float', 'minInclusive=0 maxExclusive=100', numbers],
  ['nonNegativeInteger', 'minInclusive=1 maxInclusive=255', numbers],
  ['dateTime', '', joined(...DATES, often('T', ' '), ...TIMES, ZONES)],
  ['date', '', joined(...DATES, ZONES)],
  ['time', '', joined(...TIMES, ZONES)],
  [
    'duration',
    '',
    joined(often('P', '-P', ''), ['', '1Y', '2M3D', '1W', '1.5D'], ['', 'T', 'T1H', 'T2M0.5S', 'T1S1M']),
  ],
  ['boolean', '', joined(['', ' '], ['true', 'false', '0', '1', 'True', '2', ''])],
  ['base64Binary', '', joined(['', 'QUJD', 'QU JD'], ['', 'Q', 'QQ==', 'QR==', 'QUI=', 'QUJ=', 'QQ=', '===='])],
  ['anyURI', '', joined(['', 'http://a', 'a b', '1:', 'http://[::1]', 'é'], ['', '/%20', '/%2', '?a=b', '#a', '#a#b'])],
  ['language', '', words],
  ['NCName', '', words.filter((word) => !word.includes('🚧'))],
  ['string', 'minLength=2 maxLength=3', words],
  ['token', 'length=2', words],
  ['string', 'pattern=[a-z\\d]+.?|[^a]\\s|^$', words],
  ['string', 'enumeration=a enumeration=Z enumeration=', words],
])('judges values of xs:%s %s as libxml2 does', async (type, facets, values) => {
  const restrictions = facets.replace(/(\w+)=(\S*)/g, '<xs:$1 value="$2"/>');
  const compare = bothFor(
    schemaOf(
      `<xs:simpleType name="Root"><xs:restriction base="xs:${type}">${restrictions}</xs:restriction></xs:simpleType>`,
    ),
  );
  const seen = new Set();
  await fc.assert(
    fc.property(values, (value) => void seen.add(compare(documentOf(value)))),
    propertyOptions(150),
  );
  expect(seen.size).toBe(2);
});

const particles = fc.uniqueArray(
  fc.record({
    name: fc.constantFrom(...'abcd'),
    min: fc.constantFrom(0, 0, 1, 2),
    max: fc.constantFrom(0, 0, 1, 'unbounded'),
  }),
  { selector: ({ name }) => name },
);
const sequenceOf = (list, last = '') =>
  `<xs:sequence>${list
    .map(
      ({ name, min, max }) =>
        `<xs:element name="${name}" type="xs:int" minOccurs="${min}" maxOccurs="${max === 'unbounded' ? max : Math.max(1, min) + max}"/>`,
    )
    .join('')}${last}</xs:sequence>`;
const SLIPS = [...'abcde']
  .map((name) => `<${name}>1</${name}>`)
  .concat('', '<o:a/>', '<a xmlns="">1</a>', '<a>x</a>', 'x', ' ');
const instances = fc.record({
  counts: fc.array(fc.nat(1), { minLength: 4, maxLength: 4 }),
  slips: fc.array(fc.tuple(fc.nat(8), fc.nat(1), fc.constantFrom(...SLIPS)), { maxLength: 2 }),
  type: fc.constantFrom(...often(' xsi:type="More"', '', ' xsi:type="Root"', ' xsi:type="o:More"', ' xsi:type="Less"')),
  attribute: fc.constantFrom(
    ...often(' n="1"', '', ' n="x"', ' n="1" m="1"', ' n="1" o:n="1"', ' n="1" xsi:nil="false"'),
  ),
});

it('judges sequences, extensions, wildcards and attributes as libxml2 does', async () => {
  const seen = new Set();
  const wildcards = fc.constantFrom('', '<xs:any namespace="##other" processContents="lax" minOccurs="0"/>');
  await fc.assert(
    fc.property(
      particles,
      fc.nat(4),
      wildcards,
      fc.boolean(),
      fc.array(instances, { minLength: 10 }),
      (list, own, wildcard, isAbstract, all) => {
        const compare = bothFor(
          schemaOf(
            `<xs:complexType name="Root" abstract="${isAbstract}">${sequenceOf(list.slice(0, own))}<xs:attribute name="n" type="xs:int" use="required"/></xs:complexType>` +
              `<xs:complexType name="More"><xs:complexContent><xs:extension base="Root">${sequenceOf(list.slice(own), wildcard)}</xs:extension></xs:complexContent></xs:complexType>`,
          ),
        );
        for (const { counts, slips, type, attribute } of all) {
          const children = list.flatMap(({ name, min }, place) =>
            Array(min + counts[place]).fill(`<${name}>1</${name}>`),
          );
          for (const [index, removed, slip] of slips) children.splice(index, removed, slip);
          seen.add(compare(documentOf(children.join(''), type + attribute)));
        }
      },
    ),
    propertyOptions(150),
  );
  expect(seen.size).toBe(2);
});
