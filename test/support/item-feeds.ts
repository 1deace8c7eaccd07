import { parseXml } from '../../shared/document/parse.ts';
import { partOfItem } from '../../shared/publications/registry.ts';
import { tag } from './reading.ts';

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
export const PUBLISHED = '2026-01-05T09:00:00Z';

/** A version 2 message of this class, with each part of its content on a line of its own. */
export const publicationOf = (type, ...content) =>
  [
    `<d2LogicalModel xmlns="http://datex2.eu/schema/2/2_0" ${XSI} modelBaseVersion="2">`,
    `<payloadPublication xsi:type="${type}" lang="en">${tag('publicationTime', PUBLISHED)}`,
    tag('publicationCreator', tag('country', 'nl'), tag('nationalIdentifier', 'TEST')),
    ...content,
    '</payloadPublication></d2LogicalModel>',
  ].join('\n');

/** `nest('a/b id="1"', 2)` is `<a><b id="1">2</b></a>`. */
export const nest = (path, ...content) =>
  path.split('/').reduceRight((inner, name) => tag(name, inner), content.join(''));

export const speed = (value, more = '') => nest('averageVehicleSpeed', more, tag('speed', value));
export const flow = (value, more = '') => nest('vehicleFlow', more, tag('vehicleFlowRate', value));

/** A site's values, with indexes from 1. */
export const siteValues = (id, values, time = PUBLISHED) =>
  tag(
    'siteMeasurements',
    `<measurementSiteReference id="${id}" version="1"/>${tag('measurementTimeDefault', time)}`,
    ...values.map((value, at) => nest(`measuredValue index="${at + 1}"/measuredValue/basicData`, value)),
  );

export const measured = (...sites) => publicationOf('MeasuredDataPublication', ...sites);

export const parkingStatus = (id, counts, more = '') =>
  tag('parkingRecordStatus', `<parkingRecordReference id="${id}"/>`, tag('parkingOccupancy', counts), more);

export const parkingStatuses = (...statuses) =>
  publicationOf('GenericPublication', nest('genericPublicationExtension/parkingStatusPublication', ...statuses));

export const image = (base64, format) => tag('image', tag('imageData', base64), tag('imageFormat', format));

export const signStatus = (message, more = '') =>
  tag(
    'vmsControllerStatus',
    '<vmsControllerReference id="V"/>',
    nest('vmsStatus vmsIndex="1"/vmsStatus', more, nest('vmsMessage messageIndex="1"/vmsMessage', message)),
  );

export const signShowing = (message) => publicationOf('VmsPublication', signStatus(message));

/** What the reader of one repeated element makes of it. */
export function readItems(xml, defaults = undefined) {
  const element = parseXml(xml.replace(/^<\w+/, `$& ${XSI}`));
  return partOfItem(element.name).read(element, { context: { country: 'nl' }, defaults });
}

/** Each value by its quantity. */
export const valuesOf = ({ values }) => Object.fromEntries(values.map(({ quantity, value }) => [quantity, value]));
