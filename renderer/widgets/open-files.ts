import { byName } from '../../shared/base/text-order.ts';
import type { Message } from '../../shared/model/message.ts';
import { encodingName } from '../../shared/model/message.ts';
import { api, queryClient, unwrap } from '../platform/api/client.ts';
import { desktop } from '../platform/desktop/bridge.ts';
import { currentView, navigate } from '../platform/navigation.ts';
import { plural } from '../ui/format.ts';
import { toast, toastError } from '../ui/toast.tsx';

/** The paths in a folder that can be messages. */
const MESSAGE_PATH = /^(?!.*\/(\.|(manifest(-\d+)?|report)\.json$)).*\.(xml|json|gz)$/i;

/** Files that are one supplier's successive deliveries. */
interface FileSeries {
  supplier?: string;
  /** The id of a supplier that exists, in the place of a name. */
  into?: string;
  files: File[];
}

async function fullestLayerOf(suppliers: string[]): Promise<string | undefined> {
  const holdings = await unwrap(api.layers.$get({ query: {} }));
  const own = holdings.filter(({ supplierId, items }) => items > 0 && suppliers.includes(supplierId));
  return own.sort((a, b) => b.items - a.items)[0]?.layer;
}

async function showOpened(messages: Message[]): Promise<void> {
  const last = messages.at(-1);
  if (!last) throw new Error('There is no .xml, .json or .gz file to open there.');
  // The supplier's overview gives the time at which a file is shown. Without it the map would fit only today's records.
  await queryClient.invalidateQueries({ queryKey: ['suppliers'] });
  const unreadable = messages.find(({ verdict }) => verdict === 'unreadable');
  const faulty = unreadable ?? messages.find(({ verdict }) => verdict === 'invalid');
  const name = messages.length === 1 ? last.arrival.source.split(/[\\/]/).at(-1) : plural(messages.length, 'file');
  const { supplierId, id } = faulty ?? last;
  const showMessage = (): void => navigate('messages', { supplier: supplierId, message: id });
  const withRecords = messages.findLast(({ records, verdict }) => records > 0 && verdict !== 'unreadable');
  const suppliers = [...new Set(messages.map((message) => message.supplierId))];
  const layer = withRecords || unreadable === last ? undefined : await fullestLayerOf(suppliers);
  const onMap = (withRecords || layer) && currentView() !== 'messages';
  if (onMap) navigate('situations', { layer, supplier: suppliers.join() });
  else showMessage();

  const action = onMap
    ? { label: faulty ? 'Show findings' : `Show ${encodingName(last)}`, run: showMessage }
    : undefined;
  if (unreadable)
    toast(`${messages.length === 1 ? name : `Of ${name}, at least one`} could not be read. ${unreadable.cause}`, {
      tone: 'warning',
      action,
    });
  else if (faulty) toast(`Opened ${name}, with schema errors.`, { tone: 'warning', action });
  else if (messages.some(({ verdict }) => verdict === 'unchecked'))
    toast(`Opened ${name}.`, { tone: 'info', detail: 'Not validated: a schema is missing.', action });
  else toast(`Opened ${name}.`, { action });
}

/** `into` is the id of the supplier that the files belong to. */
export function openPaths(paths: string[], into?: string): void {
  if (paths.length === 0) return;
  unwrap(api.files.paths.$post({ json: { paths, into } }))
    .then((opened) => showOpened(opened.flatMap(({ messages }) => messages)))
    .catch(toastError);
}

async function upload(series: FileSeries[]): Promise<void> {
  const messages: Message[] = [];
  for (const { supplier, into, files } of series) {
    for (const file of files) {
      const opened = await unwrap(
        api.files.upload.$post({ query: { name: file.name, supplier, into } }, { init: { body: file } }),
      );
      messages.push(...opened.flatMap((part) => part.messages));
    }
  }
  await showOpened(messages);
}

/** Files that are opened together belong together, as they do in the desktop app. The API splits them by publisher. */
function looseSeries(files: File[]): FileSeries[] {
  const sorted = files.toSorted((a, b) => byName(a.name, b.name));
  const [first, ...others] = sorted;
  if (!first) return [];
  return [{ supplier: others.length ? `${first.name} and ${others.length} more` : first.name, files: sorted }];
}

interface FolderFile {
  path: string;
  file: File;
}

function folderSeries(supplier: string, found: FolderFile[]): FileSeries {
  const messages = found.filter(({ path }) => MESSAGE_PATH.test(path)).sort((a, b) => byName(a.path, b.path));
  return { supplier, files: messages.map(({ file }) => file) };
}

async function filesIn(folder: FileSystemEntry, below: string = ''): Promise<FolderFile[]> {
  const reader = (folder as FileSystemDirectoryEntry).createReader();
  const found: FolderFile[] = [];
  for (;;) {
    // A folder is handed over a hundred entries at a time.
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return found;
    for (const entry of entries) {
      const path = `${below}/${entry.name}`;
      if (entry.isDirectory) found.push(...(await filesIn(entry, path)));
      else {
        const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        found.push({ path, file });
      }
    }
  }
}

/** Call it during the drop event, after which the browser empties the transfer. */
export function openDropped({ items }: DataTransfer): void {
  const dropped = Array.from(items).flatMap((item) => {
    const file = item.getAsFile();
    return file ? [{ file, path: desktop?.pathOf(file), entry: item.webkitGetAsEntry() }] : [];
  });
  const paths = dropped.flatMap(({ path }) => path || []);
  if (paths.length === dropped.length) openPaths(paths.toSorted(byName));
  else {
    const loose = looseSeries(dropped.filter(({ entry }) => !entry?.isDirectory).map(({ file }) => file));
    const folders = dropped.flatMap(({ entry }) => (entry?.isDirectory ? [entry] : []));
    Promise.all(folders.map(async (folder) => folderSeries(folder.name, await filesIn(folder))))
      .then((series) => upload([...series, ...loose]))
      .catch(toastError);
  }
}

function pick(kind: { multiple: true } | { webkitdirectory: true }, seriesOf: (files: File[]) => FileSeries[]): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...kind });
  input.onchange = () => upload(seriesOf(Array.from(input.files ?? []))).catch(toastError);
  input.click();
}

export function chooseFiles(): void {
  if (desktop) desktop.chooseFiles().then(openPaths, toastError);
  else pick({ multiple: true }, looseSeries);
}

/** Adds files to a supplier, such as the table that its values refer to. */
export function chooseFilesFor(into: string): void {
  if (desktop) desktop.chooseFiles().then((paths) => openPaths(paths, into), toastError);
  else pick({ multiple: true }, (files) => [{ into, files }]);
}

export function chooseFolder(): void {
  if (desktop)
    desktop.chooseFolder('Open a folder of messages').then((path) => openPaths(path ? [path] : []), toastError);
  else {
    pick({ webkitdirectory: true }, (files) => {
      const found = files.map((file) => ({ path: file.webkitRelativePath, file }));
      return [folderSeries(found[0]?.path.split('/')[0] ?? '', found)];
    });
  }
}
