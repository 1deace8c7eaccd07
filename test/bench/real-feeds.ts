import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { corpus } from '../support/corpus.ts';

export const REAL_FEEDS = {
  Dutch: { file: 'nl-ndw-actueel-beeld-v3.xml', version: '3' },
  French: { file: 'fr-tipi-update.xml', version: '2' },
};

/**
 * Repeats a real feed's situations under fresh ids. In a later edition one situation in a hundred has changed.
 * Returns the number of situations.
 */
export function writeRepeated(path, { file, bytes, edition = 0 }) {
  const xml = readFileSync(corpus(`feeds/situations/${file}`), 'utf8');
  const situations = [...xml.matchAll(/<((?:\w+:)?situation)\s[\s\S]*?<\/\1>\s*/g)];
  const last = situations.at(-1);
  const descriptor = openSync(path, 'w');
  let size = writeSync(descriptor, xml.slice(0, situations[0].index));
  let count = 0;
  for (let round = 0; size < bytes; round++) {
    const fresh = situations.map(([text]) => {
      const renamed = text.replace(/ id="([^"]*)"/g, ` id="$1-${round}"`);
      const isChanged = edition && count % 100 === 0;
      count++;
      return isChanged ? renamed.replace(/(situationRecord [^>]*version=")/, `$1${edition}`) : renamed;
    });
    size += writeSync(descriptor, fresh.join(''));
  }
  writeSync(descriptor, xml.slice(last.index + last[0].length));
  closeSync(descriptor);
  return count;
}
