import { expect, it } from 'vitest';
import { parsePiece, parseXml } from '../../../shared/document/parse.ts';

const outline = ({ name, attributes, text, children }) => ({ name, attributes, text, children: children.map(outline) });

it.each([
  ['ids', 'a', { idG: 'x', versionG: 2, b: [1, 'c', null] }, '<a id="x" version="2"><b>1</b><b>c</b></a>'],
  ['older ids', 'a', { _id: 'x', _version: '2' }, '<a id="x" version="2"/>'],
  [
    'enumerations',
    'a',
    { b: { value: 'x', extendedValueG: '' }, c: { extendedValueG: 'y', value: 'extendedG' }, d: 'z' },
    '<a><b>x</b><c _extendedValue="y">_extended</c><d>z</d></a>',
  ],
  ['a number called value', 'a', { b: { value: 5 } }, '<a><b><value>5</value></b></a>'],
  ['texts', 'a', { values: [{ value: 'x', lang: 'en' }] }, '<a><values><value lang="en">x</value></values></a>'],
  [
    'an indexed class',
    'physicalQuantity',
    { physicalQuantity: { roaSinglePhysicalQuantity: { speed: { accuracy: 9 } } }, index: 3 },
    '<physicalQuantity index="3"><physicalQuantity xsi:type="roa:SinglePhysicalQuantity"><speed accuracy="9"/></physicalQuantity></physicalQuantity>',
  ],
  [
    'a class of signs beside names that start alike',
    'vmsStatus',
    { vmsMessage: { displayAreaSettings: { vmsTextDisplay: {} } } },
    '<vmsStatus><vmsMessage><displayAreaSettings xsi:type="vms:TextDisplay"/></vmsMessage></vmsStatus>',
  ],
  [
    'an extension',
    'a',
    { locLocationExtensionG: { FacilityLocation: { b: true } } },
    '<a><_locationExtension><facilityLocation><b>true</b></facilityLocation></_locationExtension></a>',
  ],
  [
    'several forms of one location',
    'a',
    { locAreaLocation: { b: 1 }, locLinearLocation: null, locPointLocation: { c: 2 } },
    '<a xsi:type="loc:AreaLocation"><b>1</b><c>2</c></a>',
  ],
  [
    'two records in one object, and one of a national class',
    'situation',
    { situationRecord: [{ sitAccident: { idG: 'a' }, situationPublicEvent: { idG: 'b' } }, { nlxFerry: {} }] },
    '<situation><situationRecord xsi:type="sit:Accident" id="a"/><situationRecord xsi:type="situation:PublicEvent" id="b"/><situationRecord xsi:type="nlx:Ferry"/></situation>',
  ],
])('gives the tree of XML for %s', (_, name, json, xml) => {
  expect(outline(parsePiece(JSON.stringify(json), name))).toEqual(outline(parseXml(xml)));
});
