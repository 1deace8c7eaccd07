import { existsSync } from 'node:fs';
import { glob } from 'node:fs/promises';
import { dirname } from 'node:path';
import { byName } from '../../../shared/base/text-order.ts';
import { printable } from '../../../shared/reports/formats/text.ts';
import { openSettings } from '../../config/settings-file.ts';
import { defaultDataFolder } from '../../platform/files/data-folder.ts';
import {
  type FileSearch,
  findMessageFiles,
  keepStream,
  type MessageFile,
  messageFilesAt,
  messageFilesIn,
} from '../../platform/files/message-files.ts';
import { TemporaryFiles } from '../../platform/files/temporary-files.ts';
import { UserError } from '../../platform/user-error.ts';

const STANDARD_INPUT = ['-', '/dev/stdin', '/dev/fd/0'];

const temporary = new TemporaryFiles();
process.once('exit', () => temporary[Symbol.dispose]());
let hasReadInput = false;

const searchIn = (dataDir: string = defaultDataFolder()): FileSearch => ({
  temporary,
  maxBytes: () => openSettings(dataDir).get().limits.messageBytes,
  warn: (text) => console.error(printable(text)),
});

function standardInput(name: string, search: FileSearch): Promise<MessageFile> {
  if (hasReadInput) throw new UserError(`Standard input can be read only once, but ${name} asks for it again.`);
  hasReadInput = true;
  return keepStream(name, process.stdin, search);
}

/** cmd.exe and PowerShell leave patterns to the program. A file of that very name goes first. */
async function matchesOf(name: string): Promise<string[] | undefined> {
  if (!/[*?[{]/.test(name) || existsSync(name)) return undefined;
  const paths = (await Array.fromAsync(glob(name))).sort(byName);
  if (!paths.length) throw new UserError(`No file or folder matches ${name}.`);
  // `**` matches a folder and what is in it, and the folder stands for all of that.
  const matched = new Set(paths);
  const isInMatch = (path: string): boolean =>
    dirname(path) !== path && (matched.has(dirname(path)) || isInMatch(dirname(path)));
  return paths.filter((path) => !isInMatch(path));
}

/** The messages that an argument stands for: a file, folder, archive or pattern, or `-`. */
export async function messageFilesFor(name: string, dataDir: string | undefined): Promise<MessageFile[]> {
  const search = searchIn(dataDir);
  if (STANDARD_INPUT.includes(name)) return messageFilesIn(await standardInput(name, search), search);
  const paths = await matchesOf(name);
  if (!paths) return messageFilesAt(name, search);
  const files: MessageFile[][] = [];
  for (const path of paths) files.push(await findMessageFiles(path, search));
  if (files.every(({ length }) => !length))
    throw new UserError(`The folders that match ${name} hold no .xml, .json or .gz file.`);
  return files.flat();
}

/** The one path that an option's value stands for. */
export async function pathFor(option: string, name: string, dataDir: string | undefined): Promise<string> {
  if (STANDARD_INPUT.includes(name)) return (await standardInput(name, searchIn(dataDir))).path;
  const [path = name, ...others] = (await matchesOf(name)) ?? [];
  if (!others.length) return path;
  throw new UserError(`--${option} takes one file or folder, but ${name} matches ${others.length + 1}.`);
}
