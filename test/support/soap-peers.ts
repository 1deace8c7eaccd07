import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import soap from 'soap';
import { corpus } from './corpus.ts';
import { listening } from './peers.ts';
import { scratchFolder } from './scratch.ts';

export const ownWsdl = (name) => join(import.meta.dirname, '../fixtures/wsdl', name);

/** A copy of a WSDL with the address filled in, and the schema locations that the official ones leave to each user. */
function completedWsdl(file, address) {
  const name = basename(file);
  const schemaFor = (location) =>
    name.startsWith('v2') ? corpus('schemas/2.3/DATEXIISchema_2_2_3.xsd') : corpus('schemas/3.7', basename(location));
  const xml = readFileSync(file, 'utf8')
    .replace(/(?<=schemaLocation=")[^"]+/g, schemaFor)
    .replace(/(?<=:address location=")[^"]+/, address);
  const path = join(scratchFolder(), name);
  writeFileSync(path, xml);
  return { xml, path };
}

export const officialClient = (name, address, options) =>
  soap.createClientAsync(completedWsdl(corpus('wsdl', name), address).path, options);

/** A server that the `soap` package makes from a WSDL file. */
export async function soapServer(file, operations, options = {}) {
  const server = createServer();
  const url = `${(await listening(server)).url}/pull`;
  const { xml, path } = completedWsdl(file, url);
  const [, service, port] = /<service name="(\w+)">\s*<port name="(\w+)"/.exec(xml);
  const services = { [service]: { [port]: operations } };
  const ready = Promise.withResolvers();
  const callback = (error) => (error ? ready.reject(error) : ready.resolve());
  const made = soap.listen(server, { path: '/pull', services, xml, uri: path, callback, ...options });
  await ready.promise;
  return { url, server: made };
}
