import { execFile, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { servePull } from '../../electron/exchange/publish/pull/serve.ts';
import { playMessages } from '../../electron/exchange/publish/sources/played.ts';
import { playedFromFiles } from '../../electron/exchange/publish/sources/played-messages.ts';
import { createListeners } from '../../electron/exchange/push/listeners.ts';
import { corpus, hasCorpus } from './corpus.ts';
import { scratchFolder } from './scratch.ts';

export const hasCurl = spawnSync('curl', ['--version']).status === 0;
export const canValidate = hasCorpus && spawnSync('xmllint', ['--version']).status === 0;

export function messageFiles(bodies) {
  const folder = scratchFolder();
  return bodies.map((body, index) => {
    const path = join(folder, `${index + 1}.xml`);
    writeFileSync(path, body);
    return { name: path, path, size: body.length };
  });
}

/** Plays these bodies from files for the length of the test. */
export async function playing(bodies, options = {}) {
  const source = await playMessages(await playedFromFiles(messageFiles(bodies), 1e9), options);
  onTestFinished(source.close);
  return source;
}

/** The first `count` editions of a source that has just begun. */
export function editionsOf(source, count) {
  const editions = [source.current().edition];
  return new Promise((done) => {
    if (count === 1) done(editions);
    source.changed.listen(() => editions.push(source.current().edition) === count && done([...editions]));
  });
}

/** Serves a source on loopback. `log` gathers each request's entry with the client's faults. */
export async function serving(source, options = {}) {
  const log = [];
  const server = await servePull(createListeners(console), source, {
    host: '127.0.0.1',
    port: 0,
    path: '/feed',
    checkAccess: () => undefined,
    onRequest: (_, attempt, faults) => log.push({ ...attempt, faults: faults.map(({ message }) => message) }),
    ...options,
  });
  onTestFinished(server.close);
  return { ...server, log };
}

/** Gives `{ exit, status, headers, body }`. */
export const curl = (...parameters) =>
  new Promise((done) => {
    const all = ['--silent', '--noproxy', '*', '--include', ...parameters];
    execFile('curl', all, { encoding: 'buffer', maxBuffer: 1e8 }, (error, output) => {
      const end = output.indexOf('\r\n\r\n');
      const [first, ...lines] = output.toString('latin1', 0, end).split('\r\n');
      const headers = Object.fromEntries(
        lines.map((line) => line.split(/: (.*)/)).map(([n, v]) => [n.toLowerCase(), v]),
      );
      done({ exit: error?.code ?? 0, status: Number(first.split(' ')[1]), headers, body: output.subarray(end + 4) });
    });
  });

const importOf = (module, file) =>
  `<xs:import namespace="http://datex2.eu/schema/3/${module}" schemaLocation="${pathToFileURL(corpus('schemas/3.7', `DATEXII_3_${file}.xsd`))}"/>`;

function schemaFor(version) {
  if (version !== '3')
    return corpus('schemas', version === '1' ? '1.0/DATEXIISchema_1_0_1_0.xsd' : '2.3/DATEXIISchema_2_2_3.xsd');
  const path = join(scratchFolder(), 'service.xsd');
  writeFileSync(
    path,
    '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:con="http://datex2.eu/schema/3/messageContainer" ' +
      `targetNamespace="http://datex2.eu/wsdl/snapshotPull/2020">${importOf('messageContainer', 'MessageContainer')}` +
      `${importOf('d2Payload', 'D2Payload')}<xs:element name="pullSnapshotDataOutput" type="con:MessageContainer"/></xs:schema>`,
  );
  return path;
}

/** What xmllint says of a message, or of what its envelope holds, against the official schema. */
export function xmllint(message, version) {
  const input = /:Body>(.*)<\/\w+:Body>/s.exec(message)?.[1] ?? message;
  const { stderr } = spawnSync('xmllint', ['--noout', '--nonet', '--schema', schemaFor(version), '-'], { input });
  return stderr.toString().trim().slice(0, 2000);
}

export const VALID = '- validates';
