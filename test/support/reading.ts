import { parseXml } from '../../shared/document/parse.ts';
import { readSituation } from '../../shared/publications/situations/reading/situation.ts';
import { record, situation } from './feeds.ts';

/** `tag('a', tag('b', 1))` is `<a><b>1</b></a>`. The name may carry attributes. */
export const tag = (name, ...content) => `<${name}>${content.join('')}</${name.split(' ')[0]}>`;

export const words = (name, text, lang = 'en') => tag(name, tag('values', tag(`value lang="${lang}"`, text)));

export const at = (name, latitude, longitude) => tag(name, tag('latitude', latitude), tag('longitude', longitude));

export const gml = (posList, attributes = '') => tag(`gmlLineString ${attributes}`, tag('posList', posList));

export const readXml = (xml, context = { country: 'nl' }, knownLocations = undefined) =>
  readSituation(parseXml(xml), context, knownLocations);

/** Reads one record, built with the options of `record` in feeds.ts. */
export const readOne = (options, context = undefined, knownLocations = undefined) =>
  readXml(situation('s', record('r', options)), context, knownLocations)[0];

/** Reads a record whose location has this content. */
export const readAt = (content, context = undefined, knownLocations = undefined) =>
  readOne({ location: tag('locationReference', content) }, context, knownLocations);
