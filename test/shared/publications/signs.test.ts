import { expect, it } from 'vitest';
import { image, nest, readItems, signStatus, valuesOf } from '../../support/item-feeds.ts';
import { at, tag, words } from '../../support/reading.ts';

const line = (name, index, text) => nest(`${name} lineIndex="${index}"/${name}/${name}`, text);
const area = (index, ...content) =>
  nest(`displayAreaSettings displayAreaIndex="${index}"/displayAreaSettings`, ...content);
const page = (number, ...lines) => nest(`textPage pageNumber="${number}"/vmsText`, ...lines);
const pictogram = (...content) =>
  nest(
    'vmsPictogramDisplayArea pictogramDisplayAreaIndex="1"/vmsPictogramDisplayArea/vmsPictogram pictogramSequencingIndex="1"/vmsPictogram',
    ...content,
  );
const version3 = (...content) => readItems(signStatus(...content)).statuses[0];
const version2 = (works, ...message) =>
  readItems(
    tag(
      'vmsUnit',
      '<vmsUnitReference id="V"/>',
      nest(
        'vms vmsIndex="1"/vms',
        tag('vmsWorking', works),
        nest('vmsMessage messageIndex="1"/vmsMessage', ...message),
      ),
    ),
  ).statuses[0];

it('gives the signs of one unit its id, and keys that their statuses have too', () => {
  const sign = (index, name) => nest(`vmsRecord vmsIndex="${index}"/vmsRecord`, words('vmsDescription', name));
  const { descriptions } = readItems(tag('vmsUnitRecord id="V"', sign(2, 'Right'), sign(1, 'Left')));
  expect(descriptions.map(({ id, index, name }) => [id, index, name])).toEqual([
    ['V', 2, 'Right'],
    ['V', 1, 'Left'],
  ]);
  expect(descriptions.map(({ key }) => key === version2(true).key)).toEqual([false, true]);
});

it('orders pages and lines by their indexes, and shows a lone pictogram on every page', () => {
  const limit = pictogram(
    tag('pictogramDescription', 'maximumSpeedLimitedToTheFigureIndicated'),
    tag('speedAttribute', 60),
  );
  const first = page(1, line('vmsTextLine', 3, 'AHEAD'), line('vmsTextLine', 1, 'QUEUE'), line('vmsTextLine', 2, ''));
  const status = version2(true, page(2, line('vmsTextLine', 1, 'SLOW')), first, limit);
  const pictograms = [{ name: 'maximumSpeedLimitedToTheFigureIndicated', value: 60 }];
  expect(status.details.pages).toEqual([
    { lines: ['QUEUE', '', 'AHEAD'], pictograms },
    { lines: ['SLOW'], pictograms },
  ]);
  expect(valuesOf(status)).toMatchObject({ status: 'working', text: 'QUEUE\nAHEAD\nSLOW' });
});

it('orders display areas, splits a line at line feeds, and leaves out unused areas', () => {
  const code = (text) => nest('pictogram/customPictogramCode', text);
  const status = version3(
    area(4, code('B')) + area(2, line('textLine', 1, 'FOG\n AHEAD')) + area(3, code('0')) + area(1, code('A')),
  );
  expect(valuesOf(status)).toEqual({ status: 'working', text: 'FOG\nAHEAD', pictograms: 'A, B' });
});

it('names a pictogram that is only linked by its file', () => {
  const status = version2(true, pictogram(tag('pictogramUrl', 'https://example.org/signs/ice.png')));
  expect(valuesOf(status)).toMatchObject({ status: 'working', pictograms: 'ice' });
});

it('reads an area of several pages', () => {
  const pages = [2, 1].map((number) =>
    nest(`displayAreaSettings pageNumber="${number}"/displayAreaSettings`, line('textLine', 1, `PAGE ${number}`)),
  );
  expect(version3(area(1, ...pages)).details.pages.map(({ lines }) => lines)).toEqual([['PAGE 1'], ['PAGE 2']]);
});

it('tells blank from faulty', () => {
  const statuses = [
    version2(true, page(1, line('vmsTextLine', 1, ' ')), pictogram(tag('pictogramDescription', 'blankVoid'))),
    version3(area(1, tag('isBlank', true), line('textLine', 1, 'OLD'))),
    version2(false, page(1, line('vmsTextLine', 1, 'STUCK'))),
    version3('', tag('workingStatus', 'notWorking')),
    version3('', nest('vmsFault/vmsFault', 'powerFailure')),
    version3(area(1, tag('textCode', '17'))),
  ];
  expect(statuses.map((status) => valuesOf(status).status)).toEqual([
    'blank',
    'blank',
    'notWorking',
    'notWorking',
    'notWorking',
    'working',
  ]);
  expect(statuses[4].facts).toEqual([['Fault', 'power failure']]);
});

it('types an image by its bytes, and shows none that could hold a script', () => {
  const imageOf = (base64) => version3(image(base64, 'png')).details.pages[0]?.image;
  expect(imageOf('Qk06\nAAAA')).toEqual({ type: 'image/bmp', base64: 'Qk06AAAA' });
  expect(imageOf(btoa('<svg></svg>'))).toBeUndefined();
  expect(imageOf('iVBORw0KGgo" onload="x')).toBeUndefined();
});

it('sorts devices into cameras, signs, and sites that wait for values', () => {
  const device = (type) =>
    readItems(
      tag(
        'device id="D"',
        tag('typeOfDevice', type),
        tag('pointLocation', at('pointCoordinates', 52, 5)),
        tag('deviceUrl', 'https://example.org/1.jpg'),
      ),
    ).descriptions[0];
  const devices = ['camera', 'vms', 'trafficDetector'].map(device);
  expect(devices.map(({ layer, needsValues }) => [layer, needsValues])).toEqual([
    ['cameras', undefined],
    ['signs', undefined],
    ['measurements', true],
  ]);
  expect(valuesOf(devices[0])).toEqual({ url: 'https://example.org/1.jpg' });
});
