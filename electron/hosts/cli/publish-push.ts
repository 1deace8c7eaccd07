import { unescape as decodeLeniently } from 'node:querystring';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Problem } from '../../../shared/model/attempt.ts';
import type { UpdateMode } from '../../../shared/model/message.ts';
import { DEFAULT_KEEP_ALIVE_SECONDS, UPDATE_MODES } from '../../../shared/model/publication.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import { openSettings } from '../../config/settings-file.ts';
import { splitUser } from '../../config/suppliers/address-arguments.ts';
import { type Pusher, type PushOptions, startPusher } from '../../exchange/publish/push/pusher.ts';
import type { PublicationSource } from '../../exchange/publish/source.ts';
import { UserError } from '../../platform/user-error.ts';
import { checkOnThisThread } from './check-on-this-thread.ts';
import { type WorkspaceOptions, workspaceOptionsOf } from './options.ts';

export interface PushFlags extends WorkspaceOptions {
  push?: URL[];
  keepAlive?: number;
  updates?: UpdateMode;
  period?: number;
  pushCertificate?: string;
  pushAuthority?: string;
  user?: string;
  supplier?: string;
}

function address(text: string, earlier: URL[] = []): URL[] {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol)) return [...earlier, url];
  throw new InvalidArgumentError('Give an address that starts with http:// or https://.');
}

function seconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds, such as 60 or 0.5.');
}

export const addPushOptions = (command: Command): Command =>
  command
    .option('--push <url>', 'push to this client too; may be repeated, and may hold user:password@', address)
    .addOption(
      new Option('--updates <mode>', 'push snapshots, or updates by situation or by record').choices(UPDATE_MODES),
    )
    .option(
      '--keep-alive <seconds>',
      `after this much silence; 0 for none (default: ${DEFAULT_KEEP_ALIVE_SECONDS})`,
      seconds,
    )
    .option('--period <seconds>', 'push periodically, and not on occurrence', seconds)
    .option('--push-certificate <file>', 'show clients this PEM certificate, which holds its key')
    .option('--push-authority <file>', "trust this authority for clients' certificates");

export function checkPushFlags({ push, updates, keepAlive, period, pushCertificate, pushAuthority }: PushFlags): void {
  const flags = {
    updates,
    'keep-alive': keepAlive,
    period,
    'push-certificate': pushCertificate,
    'push-authority': pushAuthority,
  };
  const given = Object.entries(flags).find(([, value]) => value !== undefined);
  if (given && !push) throw new UserError(`--${given[0]} is about pushing, so it needs --push.`);
}

function pushTo(given: URL, source: PublicationSource, flags: PushFlags, fault: PushOptions['fault']): Pusher {
  const { username, password, host } = given;
  const own = username ? { user: decodeLeniently(username), password: decodeLeniently(password) } : undefined;
  const told = new Set<string>();

  function tellOnce({ message, remedy }: Problem): void {
    if (told.has(message) || told.size === 1000) return;
    told.add(message);
    console.error(printable(`Client ${host}: ${message} ${remedy}`));
  }

  return startPusher(source, {
    ...(own ?? (flags.user && splitUser(flags.user))),
    url: Object.assign(new URL(given), { username: '', password: '' }).href,
    tls: { certificate: flags.pushCertificate, authority: flags.pushAuthority },
    defaultProxy: openSettings(workspaceOptionsOf(flags).dataDir).get().proxy,
    updates: flags.updates,
    isLive: flags.supplier !== undefined,
    keepAliveSeconds: flags.keepAlive ?? DEFAULT_KEEP_ALIVE_SECONDS,
    periodSeconds: flags.period,
    fault,
    check: (answer) => checkOnThisThread(answer, { updates: 'auto' }, flags),
    onFault: tellOnce,
    onAttempt({ ok, result, remedy }, faults = []) {
      if (ok) console.log(printable(`Push to ${host}: ${result}`));
      else console.error(printable(`Push to ${host}: ${result} ${remedy}`));
      for (const one of faults) tellOnce(one);
    },
  });
}

/** Returns the function that ends the pushing. */
export function startPushing(
  source: PublicationSource,
  flags: PushFlags,
  fault: PushOptions['fault'],
): () => Promise<void> {
  const pushers = (flags.push ?? []).map((url) => pushTo(url, source, flags, fault));
  return async () => void (await Promise.all(pushers.map((pusher) => pusher.close())));
}
