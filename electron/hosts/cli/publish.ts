import { randomBytes } from 'node:crypto';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import { FAULTS, type PlayOptions } from '../../../shared/model/publishing.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import { splitUser } from '../../config/suppliers/address-arguments.ts';
import { Failure } from '../../exchange/failure.ts';
import type { PullOptions } from '../../exchange/publish/options.ts';
import { servePull } from '../../exchange/publish/pull/serve.ts';
import type { PublicationSource } from '../../exchange/publish/source.ts';
import { createAccessCheck } from '../../exchange/push/access-check.ts';
import { createListeners } from '../../exchange/push/listeners.ts';
import { readTlsFiles } from '../../exchange/tls-files.ts';
import { readJsonFile, writeJsonFile } from '../../platform/files/json-file.ts';
import { openLog } from '../../platform/log.ts';
import { scopeOf } from '../../platform/network/address-scope.ts';
import { UserError } from '../../platform/user-error.ts';
import { addWorkspaceOptions, untilInterrupted, wholeNumber, workspaceOptionsOf } from './options.ts';
import { addPushOptions, checkPushFlags, type PushFlags, startPushing } from './publish-push.ts';
import { type SourceOptions, withSource } from './publish-source.ts';

interface PublishOptions extends SourceOptions, PushFlags {
  port: number;
  host: string;
  user?: string;
  soapWrapper?: true;
  tlsCertificate?: string;
  tlsKey?: string;
}

const FLUSH_MS = 2000;

const EXAMPLES = `
Examples:
  datex-viewer publish ./pushes --every 5 --shift-times
  datex-viewer publish a.xml b.xml c.xml --every 30 --fault cut-off@2
  datex-viewer publish --supplier ndw --view "A4 corridor" --port 8091 --user partner:password
  datex-viewer publish --supplier ndw --push http://127.0.0.1:8080/datex --updates record --keep-alive 30

The first line printed is the address of content.xml. It answers GET, SOAP and ?wsdl, and has metadata.xml beside it.`;

function positiveNumber(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, such as 10 or 0.5.');
}

function ipAddress(text: string): string {
  if (text === 'localhost') return '127.0.0.1';
  if (isIP(text)) return text;
  throw new InvalidArgumentError('Give an IP address of this computer, or 0.0.0.0.');
}

function readFault(text: string): PlayOptions['fault'] {
  const [, given, number] = /^([^@]*)(?:@([1-9]\d*))?$/.exec(text) ?? [];
  const name = FAULTS.find((one) => one === given);
  if (name) return { name, message: number ? Number(number) : undefined };
  throw new InvalidArgumentError(
    `Give one of ${FAULTS.join(', ')}, and for a chosen message its number, as in stall@3.`,
  );
}

/** The address cannot be guessed, and stays the same from run to run where the data folder can be written. */
async function addressToken(dataDir: string): Promise<string> {
  const path = join(dataDir, 'publish-address.json');
  const known = readJsonFile(path, z.object({ token: z.string().regex(/^[\w-]+$/) }))?.token;
  const token = known ?? randomBytes(16).toString('base64url');
  if (!known) await writeJsonFile(path, { token }).catch(() => {});
  return token;
}

async function pullOptionsOf(options: PublishOptions, dataDir: string): Promise<PullOptions> {
  const { host, port, soapWrapper, tlsCertificate: certificate, tlsKey: key } = options;
  const login = options.user === undefined ? undefined : splitUser(options.user);
  if (login && !(login.user && login.password)) throw new UserError('--user needs both parts of USER:PASSWORD.');
  if (key && !certificate) throw new UserError('--tls-key needs --tls-certificate.');
  const told = new Set<string>();
  const tellOnce = (text: string): void => {
    if (told.size < 1000 && !told.has(text)) console.error(printable(text));
    if (told.size < 1000) told.add(text);
  };
  return {
    host,
    port,
    path: `/pull/${await addressToken(dataDir)}`,
    soapWrapper,
    tls: certificate ? await readTlsFiles({ certificate, key }) : undefined,
    checkAccess: createAccessCheck({ user: login?.user }, login?.password),
    onRequest(_request, { request, status, result }, faults) {
      console.log(printable(`${request.method} ${request.url}: ${status} ${result}`));
      for (const { message, remedy } of faults) tellOnce(`Client ${request.url}: ${message} ${remedy}`);
    },
    onRejected: ({ message, remedy }) => tellOnce(`${message} ${remedy}`),
  };
}

function reportCurrent(source: PublicationSource): void {
  const { edition, problem } = source.current();
  if (edition) console.log(printable(`Message ${edition.number}: ${edition.name}`));
  else console.error(printable(`Nothing is published now. ${problem.message} ${problem.remedy}`));
}

async function publish(names: string[], options: PublishOptions): Promise<void> {
  const { dataDir } = workspaceOptionsOf(options);
  checkPushFlags(options);
  const pull = await pullOptionsOf(options, dataDir);
  await withSource(names, options, async (source, pushFault) => {
    const running = new AsyncDisposableStack();
    try {
      const server = await servePull(createListeners(openLog(dataDir)), source, pull);
      running.defer(server.close);
      const interrupted = untilInterrupted();
      console.log(server.url);
      if (scopeOf(options.host) !== 'loopback' && !options.user)
        console.error('Anybody on the network who has this address can read it. --user asks for a password.');
      reportCurrent(source);
      running.defer(source.changed.listen(() => reportCurrent(source)));
      running.defer(startPushing(source, options, pushFault));
      await interrupted;
    } finally {
      await running.disposeAsync();
    }
  });
}

/** A caller may read only the address. Its closed pipe must not end the supplier, nor its full pipe hold up the exit. */
async function run(names: string[], options: PublishOptions): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.removeAllListeners('error').on('error', () => {});
  await publish(names, options).catch((error) => {
    throw error instanceof Failure ? new UserError(error.message) : error;
  });
  setTimeout(() => process.exit(), FLUSH_MS).unref();
}

const forFiles = (flags: string, description: string): Option => new Option(flags, description).conflicts('supplier');

export const publishCommand = (): Command =>
  addWorkspaceOptions(
    addPushOptions(
      new Command('publish')
        .description("Act as a supplier of these messages, or of a supplier's live records, until interrupted.")
        .argument('[files...]', 'files, folders, archives or patterns to play in order; - for standard input')
        .addOption(forFiles('--every <seconds>', 'the time between messages (default: 10)').argParser(positiveNumber))
        .addOption(
          forFiles('--speed <factor>', 'play by publication time, this many times as fast')
            .argParser(positiveNumber)
            .conflicts('every'),
        )
        .addOption(forFiles('--shift-times', 'move all times, so that each message is published when it is played'))
        .addOption(
          forFiles('--fault <name[@number]>', `at the second or that message: ${FAULTS.join(', ')}`).argParser(
            readFault,
          ),
        )
        .option('--supplier <name>', "publish this supplier's live records instead")
        .option('--view <name>', 'only those in this saved view')
        .option('--port <number>', 'the port to listen on; 0 for a free one', wholeNumber(0, 65535), 0)
        .option('--host <address>', 'the address to listen on; 0.0.0.0 for all', ipAddress, '127.0.0.1')
        .option('--user <user:password>', 'Basic authentication, asked of pulls and given with pushes')
        .option('--tls-certificate <file>', 'serve HTTPS with this PEM certificate')
        .option('--tls-key <file>', "the certificate's key, where it is not in the same file")
        .option('--soap-wrapper', 'answer a GET with a SOAP envelope too'),
    ),
  )
    .addHelpText('after', EXAMPLES)
    .action(run);
