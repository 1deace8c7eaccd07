import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assess, testSupplier } from '../../support/assess.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';
import { inEnvelope, publication, situation } from '../../support/feeds.ts';
import { container, situationV3 } from '../../support/feeds-v3.ts';
import { writeFiles } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { OWN_SCHEMA } from '../../support/workspace.ts';

const V2 = 'http://datex2.eu/schema/2/2_0';
const V3 = 'http://datex2.eu/schema/3';
const feed = publication([situation('A'), situation('B'), situation('C')]);
const faulty = (xml) => xml.replace(/certain(?![\s\S]*certain)/, 'sure');
const check = (xml, schemas = OWN_SCHEMA) => assess(xml, { schemas });
const schemaMessages = ({ findings }) => findings.filter(({ rule }) => rule === 'schema').map(({ message }) => message);

function expectNamedOnce(result, right) {
  expect(result).toMatchObject({ verdict: 'invalid', needsProfile: false });
  expect(schemaMessages(result)).toEqual([expect.stringContaining(right), expect.stringContaining('"sure"')]);
}

describe('a namespace that is missing or nearly right', () => {
  it.each([
    'https://datex2.eu/schema/2/2_0',
    'http://www.datex2.eu/schema/2/2_0',
    'http://DATEX2.eu/Schema/2/2_0',
    'http://datex2.eu/schema/2/2_3',
    'http://datex2.eu/schema/2_0/2_0',
    'http://datex2.eu/schema/2/2.0',
    'http://datex2.eu/schema/2',
    'http://datex2.eu/schema/3/2_0',
    'http://datex2.eu/schema/2/2_0/',
    'http://datex2.eu/schema/2/2_0 ',
    'http://datex2.eu/shcema/2/2_0',
    'https://datex.eu/schemas/2/2_3/',
    'http:/datex2.eu/schema/2/2_0',
    '',
  ])('is one error for "%s", and hides no other', async (written) => {
    expectNamedOnce(await check(faulty(feed).replace(V2, written)), V2);
  });

  it('is found where only the root has the prefix, and where a WSDL lends its own', async () => {
    const prefixed = faulty(feed).replace('xmlns=', 'xmlns:d=').replaceAll('d2LogicalModel', 'd:$&');
    expectNamedOnce(await check(prefixed), V2);
    const wrapped = `<reply xmlns="http://datex2.eu/wsdl/clientPull/2_0">${faulty(feed).replace(` xmlns="${V2}"`, '')}</reply>`;
    expectNamedOnce(await check(inEnvelope(wrapped)), V2);
  });

  it('hides no repeated id', async () => {
    const result = await check(feed.replace(V2, `${V2}/`).replace('id="C"', 'id="A"'));
    expect(result.findings.filter(({ message }) => message.includes('unique'))).toHaveLength(1);
  });

  it('is reported again when the same situations come again', async () => {
    const supplier = await testSupplier({ schemas: OWN_SCHEMA });
    const xml = feed.replace('xmlns=', `xmlns:d="${V2}/" $&`).replaceAll(/(?<=<\/?)probabilityOfOccurrence/g, 'd:$&');
    for (const message of [await supplier.deliver(xml), await supplier.deliver(xml)]) {
      expect(schemaMessages(message)).toEqual([expect.stringContaining(`must be "${V2}"`)]);
    }
  });

  it('is no fault where it is only declared', async () => {
    expect((await check(feed.replace('xmlns=', `xmlns:old="${V2}/" $&`))).verdict).toBe('valid');
  });

  it.each(['', `${V2}/`])('is one error for "%s" where libxml2 validates', async (written) => {
    const choice = '<xs:complexType name="Unused"><xs:choice><xs:element name="a"/></xs:choice></xs:complexType>';
    const xsd = readFileSync(OWN_SCHEMA, 'utf8').replace('</xs:schema>', `${choice}$&`);
    const xml = faulty(feed).replace(` xmlns="${V2}"`, written && ` xmlns="${written}"`);
    const result = await check(xml, writeFiles(scratchFolder(), { 'choice.xsd': xsd }));
    expect(result).toMatchObject({ verdict: 'invalid', validator: 'libxml2' });
    expect(schemaMessages(result)).toEqual([expect.stringContaining(V2), expect.stringContaining('sure')]);
  });
});

describe("another profile's namespace", () => {
  it.each(['http://levelC/schema/2/2_0', 'http://datex2.eu/schema/2_0RC2/2_0', 'http://datex2.eu/schema/1_0/1_0'])(
    'stays unchecked: %s',
    async (written) => {
      expect((await check(feed.replace(V2, written))).verdict).toBe('unchecked');
    },
  );

  it('is not corrected where its schema is at hand, however near it is', async () => {
    const [xsd, near] = [readFileSync(OWN_SCHEMA, 'utf8'), V2.replace('http', 'https')];
    const schemas = writeFiles(scratchFolder(), { 'a/a.xsd': xsd, 'b/b.xsd': xsd.replaceAll(V2, near) });
    expect((await check(feed.replace(V2, near), schemas)).verdict).toBe('valid');
  });
});

describe.skipIf(!hasCorpus)('against the official schemas', () => {
  const version3 = faulty(container([situationV3('A'), situationV3('B')]));
  const official = (xml) => check(xml, corpus('schemas'));

  it.each([
    [`${V3}/situation`, `${V3}/Situation`],
    [`${V3}/situation`, `${V3}/situations`],
    [`${V3}/situation`, 'http://datex2.eu/schema/3.5/situation'],
    [`${V3}/locationReferencing`, `${V3}/locationRefrencing`],
    [`${V3}/messageContainer`, `${V3}/messageContainer/`],
    [`${V3}/common`, `${V3}/common/3_3`],
  ])('%s is named for %s', async (right, written) => {
    expectNamedOnce(await official(version3.replace(right, written)), `must be "${right}"`);
  });

  it('has one error for https in every namespace of version 3, and one for none at all', async () => {
    expectNamedOnce(await official(version3.replaceAll('http://datex2', 'https://datex2')), `"${V3}/situation"`);
    const bare = version3.replace(/ xmlns:(?!xsi)\w+="[^"]*"|\b(con|com|sit|loc|ex):/g, '');
    expectNamedOnce(await official(bare), `${V3}/messageContainer`);
  });

  it('finds in a real feed what it finds once the namespaces are mended, though two packages share its type names', async () => {
    const xml = readFileSync(corpus('feeds/publications/charging/lt-vialietuva-status.xml'), 'utf8');
    const [first, ...rest] = schemaMessages(await official(xml));
    expect(first).toContain(`must be "${V3}/energyInfrastructure"`);
    expect(rest).toEqual(schemaMessages(await official(xml.replaceAll('https://datex2', 'http://datex2'))));
  });

  it.each([`${V3}/weatherForecast`, `${V3}/tms`, 'http://levelC/schema/3/situation'])(
    'leaves a publication in %s unchecked',
    async (written) => {
      expect((await official(version3.replace(`${V3}/situation`, written))).verdict).toBe('unchecked');
    },
  );

  it.each(['', 'https://datex2.eu/schema/1_0/1_0', 'http://datex2.eu/schema/1/1_0'])(
    'names the namespace of version 1 for "%s"',
    async (written) => {
      const supplier = '<country>se</country><nationalIdentifier>X</nationalIdentifier>';
      const exchange = `<exchange><supplierIdentification>${supplier}</supplierIdentification></exchange>`;
      const result = await official(
        `<d2LogicalModel xmlns="${written}" modelBaseVersion="1.0">${exchange}</d2LogicalModel>`,
      );
      expect(schemaMessages(result)).toEqual([expect.stringContaining('http://datex2.eu/schema/1_0/1_0')]);
    },
  );
});

describe.skipIf(!hasCorpus)('a publication in an extension, but in a foreign namespace', () => {
  const withStatus = (status) =>
    `<d2LogicalModel xmlns="${V2}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" modelBaseVersion="2">
    <exchange><supplierIdentification><country>de</country><nationalIdentifier>a</nationalIdentifier></supplierIdentification></exchange>
    <payloadPublication xsi:type="GenericPublication" lang="de"><publicationTime>2026-01-01T00:00:00Z</publicationTime>
    <publicationCreator><country>de</country><nationalIdentifier>a</nationalIdentifier></publicationCreator>
    <genericPublicationName>a</genericPublicationName><genericPublicationExtension>
    <parkingStatusPublication xmlns="urn:other">${status}</parkingStatusPublication>
    </genericPublicationExtension></payloadPublication></d2LogicalModel>`;

  it('is open content, in which only a type that the schema lacks is a fault', async () => {
    const verdictOf = async (status) => (await check(withStatus(status), corpus('schemas'))).verdict;
    expect(await verdictOf('<parkingRecordStatus><anything/></parkingRecordStatus>')).toBe('valid');
    expect(await verdictOf('<parkingRecordStatus xsi:type="ParkingSiteStatus"/>')).toBe('invalid');
  });
});
