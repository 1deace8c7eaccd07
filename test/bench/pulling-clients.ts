// Pulls an address by so many clients at once, half of them with gzip. Prints the time taken and each answer's ETag.
import { once } from 'node:events';
import { get } from 'node:http';
import { finished } from 'node:stream/promises';

const [url, count] = process.argv.slice(2);

async function pull(_, client) {
  const headers = { 'accept-encoding': client % 2 ? 'gzip' : 'identity' };
  const [response] = await once(get(url, { agent: false, headers }), 'response');
  await finished(response.resume());
  if (response.statusCode !== 200) throw new Error(`A pull got ${response.statusCode}.`);
  return response.headers.etag;
}

const started = performance.now();
const tags = await Promise.all(Array.from({ length: Number(count) }, pull));
console.log(JSON.stringify({ tags, milliseconds: performance.now() - started }));
