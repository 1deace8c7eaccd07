import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import soap from 'soap';
import { corpus } from './corpus.ts';
import { listening } from './peers.ts';
import { scratchFolder } from './scratch.ts';

/** An official WSDL with the schema locations and the address filled in, as it asks of each user. */
function officialWsdl(name, address) {
  const schemaFor = (location) =>
    name.startsWith('v2') ? corpus('schemas/2.3/DATEXIISchema_2_2_3.xsd') : corpus('schemas/3.7', basename(location));
  const xml = readFileSync(corpus('wsdl', name), 'utf8')
    .replace(/(?<=schemaLocation=")[^"]+/g, schemaFor)
    .replace(/(?<=:address location=")[^"]+/, address);
  const path = join(scratchFolder(), name);
  writeFileSync(path, xml);
  return { xml, path };
}

export const officialClient = (name, address, options) =>
  soap.createClientAsync(officialWsdl(name, address).path, options);

/** A server that the `soap` package makes from an official WSDL. */
export async function officialServer(name, operations, options = {}) {
  const server = createServer();
  const url = `${(await listening(server)).url}/pull`;
  const { xml, path } = officialWsdl(name, url);
  const [, service, port] = /<service name="(\w+)">\s*<port name="(\w+)"/.exec(xml);
  const services = { [service]: { [port]: operations } };
  const ready = Promise.withResolvers();
  const callback = (error) => (error ? ready.reject(error) : ready.resolve());
  const made = soap.listen(server, { path: '/pull', services, xml, uri: path, callback, ...options });
  await ready.promise;
  return { url, server: made };
}
