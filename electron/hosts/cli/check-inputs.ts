import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import type { AppEvent } from '../../../shared/model/event.ts';
import type { Finding, RuleSettings } from '../../../shared/model/finding.ts';
import type { Arrival, Message, UpdateSetting } from '../../../shared/model/message.ts';
import type { MessageDefect } from '../../../shared/reports/defects/message-defects.ts';
import type { ReportedMessage } from '../../../shared/reports/report.ts';
import { wireFindings } from '../../../shared/rules/run-wire-rules.ts';
import { describeUnknownRules } from '../../../shared/rules/unknown-rules.ts';
import type { Workspace } from '../../app/workspace.ts';
import type { Inspection } from '../../checking/check-without-storing.ts';
import { FindingLog } from '../../checking/finding-log.ts';
import type { AddressOptions } from '../../config/suppliers/address-arguments.ts';
import { problemOf } from '../../exchange/failure.ts';
import type { DeliveryTarget } from '../../ingest/ingest.ts';
import { withStoredFindings } from '../../outputs/reports/stored-message.ts';
import type { Bytes } from '../../platform/bytes/byte-reader.ts';
import { charsetOf } from '../../platform/bytes/encoding.ts';
import { unpack } from '../../platform/bytes/unpack.ts';
import { bytesOfFile, type MessageFile } from '../../platform/files/message-files.ts';
import { createSignal } from '../../platform/signal.ts';
import { createTasks } from '../../platform/tasks.ts';
import { stopYoungGenerationsGrowing } from '../../platform/threads/tuning.ts';
import { UserError } from '../../platform/user-error.ts';
import { messageFilesFor } from './file-arguments.ts';
import type { WorkspaceOptions } from './options.ts';
import { showProgress } from './progress.ts';

export interface CheckOptions extends AddressOptions, WorkspaceOptions {
  sequence?: true;
  ignore?: string[];
  updates?: UpdateSetting;
  crs?: string;
  polls?: number;
  every?: number;
}

type Input = MessageFile | { url: string };

export interface Checked {
  message: ReportedMessage;
  /** Where it was a delivery, and not just read. */
  stored?: Message;
  /** Why nothing could be fetched, without the advice. */
  failure?: string;
  isProbed?: boolean;
  gives?: Inspection['gives'];
  defects(): MessageDefect[];
  open(): AsyncIterable<Uint8Array>;
}

/** By then the workers' heaps have reached their working size. */
const WARM_AFTER_BYTES = 14 * 1024 * 1024;

export async function inputsOf(names: string[], { polls, every, data }: CheckOptions): Promise<Input[]> {
  const isAddress = (name: string): boolean => /^https?:\/\//i.test(name);
  if ((polls || every) && !names.some(isAddress)) throw new UserError('--polls and --every need an address to poll.');
  if (names.some((name) => isAddress(name) && !URL.canParse(name)))
    throw new UserError('An input starts like an address, but is none.');
  const inputs: Input[][] = [];
  for (const name of names) inputs.push(isAddress(name) ? [{ url: name }] : await messageFilesFor(name, data));
  return inputs.flat();
}

export function rulesIgnoring(list: string[]): RuleSettings {
  const ids = list.flatMap((entry) => entry.split(','));
  const [fault] = describeUnknownRules(ids);
  if (fault) throw new UserError(fault);
  return Object.fromEntries(ids.map((id) => [id, 'off']));
}

async function checkDelivery(
  { ingest, store }: Workspace,
  target: DeliveryTarget,
  body: Bytes,
  arrival: Arrival,
  length?: number,
): Promise<Checked> {
  const stored = await ingest.deliver(target, body, arrival, { length });
  const charset = charsetOf(arrival.headers?.['content-type']);
  return {
    message: withStoredFindings(store, stored, { source: arrival.source, charset }),
    stored,
    defects: () => store.messages.defects(stored),
    open: () => store.messages.bytes(stored.id),
  };
}

async function checkFile(
  { ingest, settings }: Workspace,
  target: DeliveryTarget,
  { name, path, size }: MessageFile,
  together: boolean,
): Promise<Checked> {
  const { gives, defects, ...inspection } = await ingest.inspect(pathToFileURL(path), target, {
    length: size,
    together,
  });
  return {
    gives,
    defects: () => defects,
    message: { ...inspection, source: name },
    open: () => unpack(bytesOfFile(path), settings.get().limits.messageBytes),
  };
}

function addProbed(checked: Checked, findings: Finding[]): void {
  const { message, defects } = checked;
  const log = new FindingLog(undefined, findings.length);
  for (const finding of findings) log.add(finding);
  const ruleCounts = [...message.ruleCounts, ...log.ruleCounts];
  checked.message = { ...message, findings: [...findings, ...message.findings], ruleCounts };
  checked.defects = () => [...defects(), ...log.defects];
  checked.isProbed = true;
}

async function checkAddress(
  workspace: Workspace,
  target: DeliveryTarget,
  url: string,
  options: CheckOptions,
): Promise<Checked[]> {
  const { openUrl, probeUrl } = await import('../../exchange/probe.ts');
  const { polls = 1, every = 60 } = options;
  const checked: Checked[] = [];
  for (let poll = 1; poll <= polls; poll++) {
    if (poll > 1) await setTimeout(every * 1000);
    const startedAt = Date.now();
    let failure: string | undefined;
    const { body, arrival } = await openUrl(url, options).catch((error: Error) => {
      if (error instanceof UserError) throw error;
      // A failed fetch is a result like any other. The query is left out, since it may hold a key.
      const { origin, pathname } = new URL(url);
      failure = problemOf(error).message;
      const source = origin + pathname;
      return { body: [], arrival: { channel: 'pull', source, startedAt, refusal: error.message } as const };
    });
    checked.push({ ...(await checkDelivery(workspace, target, body, arrival)), failure });
    if (polls > 1) console.error(`Poll ${poll} of ${polls}: ${checked.at(-1)?.message.verdict}`);
  }
  const answered = checked.find(({ message }) => message.verdict !== 'unreadable');
  // The probe comes last, so that its requests do not fall between the deliveries that are compared.
  const probe =
    answered &&
    (await probeUrl(url, options).catch((error: Error) =>
      console.error(`The HTTP checks were left out. ${error.message}`),
    ));
  if (answered && probe) addProbed(answered, wireFindings(probe, target.rules));
  return checked;
}

/** Undefined unless the inputs are one file. */
export async function checkAlone([file, other]: Input[], options: CheckOptions): Promise<Checked | undefined> {
  const { sequence, updates = 'auto', crs, ignore = [] } = options;
  if (!file || other || sequence || 'url' in file) return undefined;
  const settings = { updates, crs, rules: rulesIgnoring(ignore) };
  const { checkOnThisThread } = await import('./check-on-this-thread.ts');
  const events = createSignal<AppEvent>();
  showProgress(events);
  const { defects, ...inspection } = await createTasks(events).run('Checking', ({ report }) =>
    checkOnThisThread(file.path, settings, options, (bytes) => {
      report(bytes, file.size);
      if (bytes >= WARM_AFTER_BYTES) stopYoungGenerationsGrowing();
    }),
  );
  return {
    message: { ...inspection, source: file.name },
    defects: () => defects,
    open: () => unpack(bytesOfFile(file.path), inspection.size),
  };
}

/** Whether a file has statuses whose table may be in a later one. It is then checked again, so that order does not matter. */
function precedesTable(checked: Checked[], index: number): boolean {
  const hasTableOf = (layer: string, { gives }: Checked): boolean =>
    Boolean(gives?.some((one) => one.layer === layer && one.side === 'descriptions'));
  return (checked[index]?.gives ?? []).some(
    ({ layer }) =>
      !hasTableOf(layer, checked[index] as Checked) && checked.slice(index).some((one) => hasTableOf(layer, one)),
  );
}

export async function checkInputs(workspace: Workspace, inputs: Input[], options: CheckOptions): Promise<Checked[]> {
  const { sequence, updates = 'auto', crs } = options;
  const rules = rulesIgnoring(options.ignore ?? []);
  const checked: Checked[] = [];
  const checks = new Map<number, () => Promise<Checked>>();
  for (const [index, input] of inputs.entries()) {
    const target = { id: sequence ? 'sequence' : `input-${index}`, name: 'the input', updates, rules, crs };
    if ('url' in input) checked.push(...(await checkAddress(workspace, target, input.url, options)));
    else if (!sequence) {
      const check = (): Promise<Checked> => checkFile(workspace, target, input, inputs.length > 1);
      checks.set(checked.length, check);
      checked.push(await check());
    } else {
      const arrival = { channel: 'file', source: input.name, current: index === inputs.length - 1 } as const;
      checked.push(await checkDelivery(workspace, target, bytesOfFile(input.path), arrival, input.size));
    }
  }
  for (const [index, check] of checks) if (precedesTable(checked, index)) checked[index] = await check();
  return checked;
}
