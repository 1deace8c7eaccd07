import { expect, it } from 'vitest';
import { assess, testSupplier } from '../../support/assess.ts';
import { container, situationV3 } from '../../support/feeds-v3.ts';

/** The payload of a container as a document of its own, under another name and without its xsi:type. */
function asRoot(name, situations) {
  const xml = container(situations);
  const declarations = xml.match(/xmlns:\w+="[^"]*"/g).join(' ');
  const content = /<con:payload [^>]*>(.*)<\/con:payload>/.exec(xml)[1];
  return `<${name} ${declarations} lang="en" modelBaseVersion="3">${content}</${name}>`;
}

it.each(['SituationPublication', 'sit:situationPublication', 'PayloadPublication', 'd2Payload'])(
  'reads the situations under a root named %s',
  async (name) => {
    expect(await assess(asRoot(name, [situationV3('A'), situationV3('B')]))).toMatchObject({
      version: '3',
      publication: 'SituationPublication',
      country: 'nl',
      records: 2,
    });
  },
);

it("ends records on an empty root named SituationPublication, and not on another class's", async () => {
  const supplier = await testSupplier({ channel: 'pull' });
  await supplier.deliver(asRoot('SituationPublication', [situationV3('A')]));
  await supplier.deliver(asRoot('MeasuredDataPublication', []));
  expect(await supplier.states()).toEqual({ 'A-1': 'live' });
  await supplier.deliver(asRoot('SituationPublication', []));
  expect(await supplier.states()).toEqual({ 'A-1': 'ended' });
});
