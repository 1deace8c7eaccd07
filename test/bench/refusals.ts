import { writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { publication, record, situation } from '../support/feeds.ts';
import { command, scratch, withServer } from './processes.ts';
import { inSeconds, MB, printRow } from './table.ts';

const withComment = (comment) => publication([situation('A', record('A-1', { comment }))]);
const spaces = () => Buffer.alloc(64 * 1024 * 1024, ' ');

const FILES = {
  'entity expansion': () => `<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${withComment('&b;')}`,
  'an external entity': () => `<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]>${withComment('&e;')}`,
  'a gzip bomb of 4 GiB': () => Buffer.concat([gzipSync('<d2LogicalModel>'), ...Array(64).fill(gzipSync(spaces()))]),
  'deep nesting': () => withComment('<a>'.repeat(1e6)),
  'a text of 300 MB': () => withComment('x'.repeat(300 * MB)),
};

function* endlessBody() {
  yield '<d2LogicalModel>';
  for (const chunk = spaces().subarray(0, MB); ; ) yield chunk;
}

async function printRefusal(what, parameters) {
  const { seconds, peak, output } = await command([...parameters, '--supplier', 'a'], scratch(), 1);
  if (!/limit|refused/.test(output)) throw new Error(`${what} was not refused by name: ${output}`);
  printRow(`Refusing ${what}`, peak / MB, 'MB', { atMost: 500, note: inSeconds(seconds) });
}

export async function measureRefusals() {
  const file = scratch();
  for (const [what, content] of Object.entries(FILES)) {
    writeFileSync(file, content());
    await printRefusal(what, ['import', file]);
  }
  await withServer(
    (response) => Readable.from(endlessBody()).pipe(response),
    (url) => printRefusal('an endless body', ['poll', url]),
  );
}
