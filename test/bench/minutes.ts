import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { MINUTE } from '../../shared/base/time.ts';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { seeded, writeMeasurements } from './feed.ts';
import { scratch } from './processes.ts';
import { MB } from './table.ts';

const SITE = /<siteMeasurements[\s\S]*?<\/siteMeasurements>/g;
const VALUE = /<measuredValue[^>]* index="(\d+)"[\s\S]*?<(vehicleFlowRate|speed)>([^<]*)/g;
const START = Math.floor(Date.now() / MINUTE - 1500) * MINUTE;

export const timeOfMinute = (number) => START + number * MINUTE;

/** Without its SOAP envelope, in which xmllint would validate nothing. */
function firstMinute() {
  if (hasCorpus) {
    const xml = gunzipSync(readFileSync(corpus('feeds/publications/measurements/nl-ndw-trafficspeed-v2.xml.gz')));
    return xml.toString().replace(/<\/?SOAP:[^>]*>/g, '');
  }
  const file = scratch();
  writeMeasurements(file, 51 * MB);
  return readFileSync(file, 'utf8');
}

/**
 * A busy minute like the first, which was recorded at midnight. Each count and speed is drawn anew and alone, which
 * packs worse than real ones, whose totals follow from their classes. A faulty sensor stays faulty.
 */
function varied(random, [xml, , element, written]) {
  if (xml.includes('<dataError>')) return null;
  const noise = () => 2 * (random.fraction() + random.fraction() + random.fraction() - 1.5);
  if (element === 'speed') {
    if (written <= 0 && random.fraction() < 0.4) return null;
    return Math.max(3, Math.round((written > 0 ? Number(written) : 95) + 9 * noise()));
  }
  const vehicles = 1 + (3 * written) / 60;
  return 60 * Math.max(0, Math.round(vehicles + Math.sqrt(vehicles) * noise()));
}

/** NDW's real minute where it is at hand, and else a generated one, as the pattern for any number of minutes. */
export function loadMinutes() {
  const xml = firstMinute();
  const found = [...xml.matchAll(SITE)];
  const [head, tail] = [xml.slice(0, found[0].index), xml.slice(found.at(-1).index + found.at(-1)[0].length)];
  const table = /TableReference id="([^"]*)/.exec(head)[1];
  const sites = found.map(([text]) => {
    const [, id, version] = / id="([^"]*)" version="([^"]*)"/.exec(text);
    return { text, id, version, values: [...text.matchAll(VALUE)] };
  });
  const at = (text, number) =>
    text.replace(/(?<=<(?:publicationTime|measurementTimeDefault)>)[^<]*/g, new Date(timeOfMinute(number)).toJSON());
  return {
    label: hasCorpus ? "NDW's minute" : 'A generated minute',
    /** The site with the most values comes first. */
    ids: sites.toSorted((a, b) => b.values.length - a.values.length).map(({ id }) => id),
    values: sites.reduce((sum, { values }) => sum + values.length, 0),

    /** Gives the file's path. Further copies of the sites have fresh ids. */
    write(number, copies = 1) {
      const [path, random] = [scratch(), seeded(number)];
      const file = openSync(path, 'w');
      writeSync(file, at(head, number));
      function revalued(...match) {
        const value = varied(random, match);
        const start = match[0].slice(0, -match[3].length);
        return value === null
          ? `${start}${match[2] === 'speed' ? -1 : 0}`
          : `${start.replace('Used="0"', 'Used="1"')}${value}`;
      }
      for (let copy = 0; copy < copies; copy++) {
        const texts = sites.map(({ text }) =>
          at(text, number)
            .replace(/ id="/, ` id="${copy || ''}`)
            .replace(VALUE, revalued),
        );
        writeSync(file, texts.join(''));
      }
      writeSync(file, tail);
      closeSync(file);
      return path;
    },

    /** The same minute as the reader gives it. */
    statuses(number) {
      const random = seeded(number);
      const valueFrom = (match) => ({
        quantity: match[2] === 'speed' ? 'speed' : 'flow',
        index: Number(match[1]),
        value: varied(random, match),
      });
      return sites.map(({ id, version, values }) => ({
        layer: 'measurements',
        id,
        key: id,
        version,
        table,
        values: values.map(valueFrom),
      }));
    },
    /** Where each site lies, were the message one line. */
    spots: found.map(({ index }, number) => ({
      line: 1,
      column: index,
      path: `/d2LogicalModel/payloadPublication/siteMeasurements[${number + 1}]`,
    })),
  };
}
