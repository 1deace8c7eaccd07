import { byName } from '../../shared/filter/order.ts';
import type { Message } from '../../shared/model/message.ts';
import { api, unwrap } from '../api/client.ts';
import { desktop } from '../desktop/bridge.ts';
import { plural } from '../ui/format.ts';
import { toast, toastError } from '../ui/toast.tsx';
import { currentView, navigate } from './navigation.ts';

/** The files of a folder that can be messages. */
const MESSAGE_NAME = /^[^.].*\.(xml|gz)$/i;

/** Files that are one supplier's successive deliveries. */
interface FileSeries {
  supplier: string;
  files: File[];
}

function showOpened(messages: Message[]): void {
  const last = messages.at(-1);
  if (!last) throw new Error('There is no .xml or .gz file to open there.');
  const unreadable = messages.find(({ verdict }) => verdict === 'unreadable');
  const faulty = unreadable ?? messages.find(({ verdict }) => verdict === 'invalid');
  const name = messages.length === 1 ? last.arrival.source.split(/[\\/]/).at(-1) : plural(messages.length, 'file');
  const { supplierId, id } = faulty ?? last;
  const showMessage = (): void => navigate('messages', { supplier: supplierId, message: id });
  const withRecords = messages.findLast(({ records, verdict }) => records > 0 && verdict !== 'unreadable');
  const onMap = withRecords && currentView() !== 'messages';
  if (onMap) navigate('situations', { supplier: [...new Set(messages.map((message) => message.supplierId))].join() });
  else showMessage();

  const action = onMap ? { label: faulty ? 'Show findings' : 'Show XML', run: showMessage } : undefined;
  if (unreadable)
    toast(`${messages.length === 1 ? name : `Of ${name}, at least one`} could not be read. ${unreadable.cause}`, {
      tone: 'warning',
      action,
    });
  else if (faulty) toast(`Opened ${name}, with schema errors.`, { tone: 'warning', action });
  else toast(`Opened ${name}.`, { action });
}

export function openPaths(paths: string[]): void {
  if (paths.length === 0) return;
  unwrap(api.files.paths.$post({ json: { paths } }))
    .then((opened) => showOpened(opened.flatMap(({ messages }) => messages)))
    .catch(toastError);
}

async function upload(series: FileSeries[]): Promise<void> {
  const messages: Message[] = [];
  for (const { supplier, files } of series) {
    for (const file of files) {
      const opened = await unwrap(
        api.files.upload.$post({ query: { name: file.name, supplier } }, { init: { body: file } }),
      );
      messages.push(...opened.flatMap((part) => part.messages));
    }
  }
  showOpened(messages);
}

const alone = (file: File): FileSeries => ({ supplier: file.name, files: [file] });

function folderSeries(supplier: string, files: File[]): FileSeries {
  return {
    supplier,
    files: files.filter(({ name }) => MESSAGE_NAME.test(name)).sort((a, b) => byName(a.name, b.name)),
  };
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile)
    return [await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  for (;;) {
    // A folder is handed over a hundred entries at a time.
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const next of entries) files.push(...(await filesIn(next)));
  }
}

/** Call it during the drop event, after which the browser empties the transfer. */
export function openDropped({ items }: DataTransfer): void {
  const dropped = Array.from(items).flatMap((item) => {
    const file = item.getAsFile();
    return file ? [{ file, path: desktop?.pathOf(file), entry: item.webkitGetAsEntry() }] : [];
  });
  const paths = dropped.flatMap(({ path }) => path || []);
  if (paths.length === dropped.length) openPaths(paths);
  else {
    const series = dropped.map(async ({ file, entry }) =>
      entry?.isDirectory ? folderSeries(entry.name, await filesIn(entry)) : alone(file),
    );
    Promise.all(series).then(upload).catch(toastError);
  }
}

function pick(kind: { multiple: true } | { webkitdirectory: true }, seriesOf: (files: File[]) => FileSeries[]): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...kind });
  input.onchange = () => upload(seriesOf(Array.from(input.files ?? []))).catch(toastError);
  input.click();
}

export function chooseFiles(): void {
  if (desktop) desktop.chooseFiles().then(openPaths, toastError);
  else pick({ multiple: true }, (files) => files.map(alone));
}

export function chooseFolder(): void {
  if (desktop)
    desktop.chooseFolder('Open a folder of messages').then((path) => openPaths(path ? [path] : []), toastError);
  else
    pick({ webkitdirectory: true }, (files) => [folderSeries(files[0]?.webkitRelativePath.split('/')[0] ?? '', files)]);
}
