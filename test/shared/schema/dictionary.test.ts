import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { explainAt } from '../../../renderer/widgets/xml/explain.ts';
import { readStructure } from '../../../renderer/widgets/xml/structure.ts';
import { buildDictionary } from '../../../shared/schema/dictionary/dictionary.ts';
import { createLookup } from '../../../shared/schema/dictionary/lookup.ts';
import { entriesOf, searchEntries } from '../../../shared/schema/dictionary/search.ts';
import { readSchemaModel } from '../../../shared/schema/model.ts';
import { corpus, hasCorpus } from '../../support/corpus.ts';

function schema(namespace, defined) {
  const note = (text) => (defined ? `<xs:annotation><xs:documentation>${text}</xs:documentation></xs:annotation>` : '');
  return readSchemaModel([
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="${namespace}" targetNamespace="${namespace}">
      <xs:complexType name="Situation"><xs:sequence>
        <xs:element name="situationRecord" type="Record" maxOccurs="unbounded">${note('One part.')}</xs:element>
      </xs:sequence></xs:complexType>
      <xs:complexType name="Record" abstract="true"><xs:sequence>
        <xs:element name="note" type="xs:string">${note('A remark on a record.')}</xs:element>
      </xs:sequence><xs:attribute name="id" type="xs:string" use="required">${note('Its name.')}</xs:attribute></xs:complexType>
      <xs:complexType name="Weather">${note('Bad weather.')}<xs:complexContent><xs:extension base="Record"><xs:sequence>
        <xs:element name="surface" type="_SurfaceEnum" minOccurs="0">${note('What lies on the road.')}</xs:element>
      </xs:sequence></xs:extension></xs:complexContent></xs:complexType>
      <xs:complexType name="Camera"><xs:sequence><xs:element name="surface" type="xs:string"/></xs:sequence></xs:complexType>
      <xs:complexType name="_SurfaceEnum"><xs:simpleContent><xs:extension base="SurfaceEnum"/></xs:simpleContent></xs:complexType>
      <xs:simpleType name="SurfaceEnum"><xs:restriction base="xs:string">
        <xs:enumeration value="slush">${note('Wet snow, not black ice.')}</xs:enumeration>
        <xs:enumeration value="blackIce">${note('Clear frozen water.')}</xs:enumeration>
        ${defined ? '' : '<xs:enumeration value="sand"/>'}
      </xs:restriction></xs:simpleType>
    </xs:schema>`,
  ]);
}

const dictionary = buildDictionary([schema('urn:official', false), schema('urn:national', true)]);

function explain(xml, words, from = dictionary) {
  const explained = explainAt(readStructure(xml), xml.indexOf(words), createLookup(from));
  return explained?.explanations.map(({ kind, name, definition }) => `${kind} ${name}: ${definition}`);
}

describe('definitions in XML', () => {
  const xml =
    '<s:situationRecord i:type="s:Weather" id="1"><s:note>x</s:note><s:surface> blackIce </s:surface><odd/></s:situationRecord>';

  it('explains an element by its place and its stated type, from whichever set defines it', () => {
    expect(explain(xml, 's:situationRecord')).toEqual([
      'element situationRecord: One part.',
      'class Weather: Bad weather.',
    ]);
    expect(explain(xml, '/s:note')).toEqual(['element note: A remark on a record.']);
  });

  it('explains attributes and enumerated values', () => {
    expect(explain(xml, 'Weather')).toEqual(['class Weather: Bad weather.']);
    expect(explain(xml, 'id=')).toEqual(['attribute id: Its name.']);
    expect(explain(xml, 'blackIce')).toEqual([
      'value blackIce: Clear frozen water.',
      'element surface: What lies on the road.',
    ]);
  });

  it('tells apart elements of one name in different classes', () => {
    expect(explain('<x i:type="Camera"><surface>slush</surface></x>', 'slush')).toEqual(['element surface: undefined']);
  });

  it('says nothing of an unknown element', () => {
    expect(explain(xml, 'odd')).toEqual([]);
  });

  it.skipIf(!hasCorpus)('explains a real version 2 record', () => {
    const xsd = readFileSync(corpus('profiles/fi-2.3/DATEXIISchema_2_2_3_with_definitions_FI.xsd'), 'utf8');
    const feed = readFileSync(corpus('feeds/situations/nl-ndw-srti-v2.xml'), 'utf8');
    const [value] = explain(feed, 'brokenDownVehicle', buildDictionary([readSchemaModel([xsd])]));
    expect(value).toMatch(/^value brokenDownVehicle: .*broken down/i);
  });
});

describe('searching the dictionary', () => {
  const found = (query) => searchEntries(entriesOf(dictionary), query).map(({ kind, name }) => `${kind} ${name}`);

  it('ranks names above definitions, and reads words as one name', () => {
    expect(found('black ice')).toEqual(['value blackIce', 'value slush']);
  });

  it('holds what only one set has, and no type that only the XSD needs', () => {
    expect(found('sand')).toEqual(['value sand']);
    expect(found('')).not.toContain('class _SurfaceEnum');
  });
});
