import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assess, savedSchema } from '../../support/assess.ts';
import { publication, record, situation } from '../../support/feeds.ts';
import { withChoice } from '../../support/schemas.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

/** The test schema, with coordinates that it judges. */
const XSD = readFileSync(OWN_SCHEMA, 'utf8').replace(
  '<xs:element name="pointByCoordinates" type="t:Anything"/>',
  `<xs:element name="pointByCoordinates"><xs:complexType><xs:sequence>
    <xs:element name="pointCoordinates"><xs:complexType><xs:sequence>
      <xs:element name="latitude" type="xs:float"/><xs:element name="longitude" type="xs:float"/>
    </xs:sequence></xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>`,
);
const SCHEMAS = { 'built-in': savedSchema(XSD), libxml2: savedSchema(withChoice(XSD)) };
const feed = publication([situation('A', record('A-1', { comment: 'TEXT', severity: 'low' }))]);

/** The verdict, and each error of the syntax or the schema as the text at its place and its message. */
async function diagnose(xml, validator = 'built-in') {
  const result = await assess(xml, { schemas: SCHEMAS[validator] });
  const errors = result.findings
    .filter(({ rule, severity }) => ['xml', 'schema'].includes(rule) && severity === 'error')
    .map(({ line, column, message }) => [xml.split('\n')[line - 1].slice(column - 1), message]);
  return { ...result, errors };
}
const error = (at, says) => [expect.stringMatching(at), expect.stringMatching(says)];

describe('a typing slip is named where it is, and not called a cut', () => {
  it.each([
    ['a bare "<"', 'TEXT', 'under < 3,5 t', /^< 3,5/, /write it as &lt;/],
    ['a bare "<" before a word', 'TEXT', 'speed <limit here', /^<limit/, /write it as &lt;/],
    ['an end tag without its "/"', '</validity>', '<validity>', /^<validity>$/, /<validity> is not closed/],
    ['the same of a situation', '</situation>', '<situation>', /^<situation>$/, /<situation> is not closed/],
    ['an end tag without its ">"', '</validity>', '</validity', /^<\/validity$/, /<\/validity lacks its ">"/],
    ['the same of a situation', '</situation>', '</situation', /^<\/situation$/, /<\/situation lacks its ">"/],
    ['a reference to a control character', 'TEXT', 'a&#x1F;', /^&#x1F;/, /a character that XML forbids; remove it/],
    ['a control character', 'TEXT', 'a\vb', /^\vb/, /a vertical tab \(U\+000B\)/],
  ])('%s', async (_, old, fresh, at, says) => {
    expect(await diagnose(feed.replace(old, fresh))).toMatchObject({
      verdict: 'unreadable',
      errors: [error(at, says)],
    });
  });
});

describe.each(['built-in', 'libxml2'])('under the validator %s', (validator) => {
  it.each([
    ['white space around a type', '"Accident"', '" Accident\n"'],
    ['white space around a time', 'Z</situationRecordVersionTime>', 'Z\n</situationRecordVersionTime>'],
    ['a blank CDATA section among elements', '<latitude>', '<![CDATA[ ]]><latitude>'],
    ['a namespace that is no URI', ' modelBaseVersion', ' xmlns:a="C:\\my schemas\\straße"$&'],
    ['an exponent', '>5.1<', '>51E-1<'],
  ])('%s is valid', async (_, old, fresh) => {
    expect(await diagnose(feed.replace(old, fresh), validator)).toMatchObject({ verdict: 'valid', validator });
  });

  it.each([
    [
      'a no-break space after a time',
      /(?=<\/situationRecordVersionTime)/,
      '\u00a0',
      /^<situationRecordVersionTime/,
      /U\+00A0/,
    ],
    [
      'a byte-order mark before a time',
      /(?<=<situationRecordVersionTime>)/,
      '\ufeff',
      /^<situationRecordVersionTime/,
      /U\+FEFF/,
    ],
    ['a number with a bare exponent', '>5.1<', '>5.1E<', /^<longitude/, /"5.1E" is not a legal value/],
    [
      'a type with an undeclared prefix',
      '"Accident"',
      '"d2:Accident"',
      /^<situationRecord /,
      /prefix d2, which is not declared/,
    ],
    [
      'white space around an enumerated value',
      '>certain<',
      '>certain&#13;<',
      /^<probability/,
      /Remove the white space/,
    ],
  ])('%s is invalid', async (_, old, fresh, at, says) => {
    const { verdict, errors } = await diagnose(feed.replace(old, fresh), validator);
    expect([verdict, errors[0]]).toEqual(['invalid', error(at, validator === 'built-in' ? says : /./)]);
  });
});

describe('a fault of structure', () => {
  it.each([
    [
      'names a misspelt xsi namespace once',
      (xml) => xml.replace('XMLSchema-instance', 'XMLSchema-Instance'),
      [error(/^<payloadPublication/, /xsi is bound to \S+Instance, but must be bound to \S+instance/)],
    ],
    [
      'says where a misplaced element belongs',
      (xml) => xml.replace('<severity>low</severity>', '').replace('<generalPublic', '<severity>low</severity>$&'),
      [error(/^<severity/, /<severity> is out of order: it must come before <validity>/)],
    ],
    [
      'hides no fault below a misnamed element',
      (xml) => xml.replaceAll('groupOfLocations', 'GroupOfLocations').replace('52.1', 'north'),
      [error(/^<GroupOf/, /Did you mean <groupOfLocations>/), error(/^<latitude/, /"north"/)],
    ],
    [
      'hides no second one in its record',
      (xml) => xml.replace(/<(probabilityOfOccurrence|accidentType)>.*?<\/\1>/g, '$&$&'),
      [error(/^<probability/, /only once/), error(/^<accidentType/, /only once/)],
    ],
    [
      'names no-break spaces once for each element that they indent',
      (xml) => xml.replace(/\n(?=<(exchange|payload|publication|situation|severity))/g, '\n\u00a0\u00a0'),
      [/^<d2Logical/, /^<payload/, /^<situation /, /^<situationRecord /].map((at) =>
        error(at, /no-break space \(U\+00A0\)/),
      ),
    ],
  ])('%s', async (_, spoil, errors) => {
    expect(await diagnose(spoil(feed))).toMatchObject({ verdict: 'invalid', errors });
  });
});
