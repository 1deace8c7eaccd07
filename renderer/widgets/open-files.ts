import { byName } from '../../shared/base/text-order.ts';
import { encodingName, type Message } from '../../shared/model/message.ts';
import type { Recording } from '../../shared/model/recording.ts';
import { api, queryClient, unwrap } from '../platform/api/client.ts';
import { suppliersQuery } from '../platform/api/use-suppliers.ts';
import { desktop } from '../platform/desktop/bridge.ts';
import { currentView, navigate } from '../platform/navigation.ts';
import { plural } from '../ui/format.ts';
import { toast, toastError } from '../ui/toast.tsx';
import { movePlayhead } from './timeline/playhead.ts';

/** The paths in a folder that can be messages, or an export's manifest. */
const MESSAGE_PATH = /^(?!.*\/(\.|report\.json$)).*\.(xml|json|gz)$/i;

interface PickedFile {
  path: string;
  file: File;
}

/** Where a recording has no records, it opens on the layer that it has most of. */
export async function showRecording({ id, supplierIds }: Recording): Promise<void> {
  const [holdings, overviews] = await Promise.all([
    unwrap(api.layers.$get({ query: {} })),
    queryClient.fetchQuery({ ...suppliersQuery, staleTime: 0 }),
  ]);
  const hasRecords = overviews.some(
    ({ supplier, liveRecords }) => liveRecords > 0 && supplierIds.includes(supplier.id),
  );
  const own = holdings.filter(({ supplierId }) => !hasRecords && supplierIds.includes(supplierId));
  const layer = own.sort((a, b) => b.items - a.items)[0]?.layer;
  navigate('situations', { recording: id, layer });
}

async function showOpened({ recording, messages }: { recording: Recording; messages: Message[] }): Promise<void> {
  const last = messages.at(-1) as Message;
  const unreadable = messages.find(({ verdict }) => verdict === 'unreadable');
  const faulty = unreadable ?? messages.find(({ verdict }) => verdict === 'invalid');
  const name = messages.length === 1 ? last.arrival.source.split(/[\\/]/).at(-1) : plural(messages.length, 'file');
  const { supplierId, id } = faulty ?? last;
  const showMessage = (): void => navigate('messages', { supplier: supplierId, message: id });
  const hasContent = messages.some(({ records, layers, verdict }) => verdict !== 'unreadable' && (records || layers));
  const onMap = hasContent && currentView() !== 'messages';
  movePlayhead({}, recording.id);
  if (onMap) await showRecording(recording);
  else {
    await queryClient.invalidateQueries({ queryKey: ['suppliers'] });
    showMessage();
  }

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

/** `into` is the id of the recording's supplier that the files belong to. */
export function openPaths(paths: string[], into?: string): void {
  if (paths.length > 0)
    unwrap(api.recordings.paths.$post({ json: { paths, into } }))
      .then(showOpened)
      .catch(toastError);
}

/** `names` are those of the files and folders that the user chose. */
async function upload(names: string[], files: PickedFile[], into?: string): Promise<void> {
  const [first, ...others] = names.toSorted(byName);
  if (!first) return;
  const name = others.length ? `${first} and ${others.length} more` : first;
  const index = JSON.stringify(files.map(({ path, file }) => ({ name: path, size: file.size })));
  const body = new Blob([index, '\n', ...files.map(({ file }) => file)]);
  await showOpened(await unwrap(api.recordings.upload.$post({ query: { name, into } }, { init: { body } })));
}

const loose = (file: File): PickedFile => ({ path: file.name, file });
const isMessage = ({ path }: PickedFile): boolean => MESSAGE_PATH.test(path);

async function filesIn(folder: FileSystemEntry): Promise<PickedFile[]> {
  const reader = (folder as FileSystemDirectoryEntry).createReader();
  const found: PickedFile[] = [];
  for (;;) {
    // A folder is handed over a hundred entries at a time.
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return found.filter(isMessage);
    for (const entry of entries) {
      if (entry.isDirectory) found.push(...(await filesIn(entry)));
      else {
        const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        found.push({ path: entry.fullPath.slice(1), file });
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
    const names = dropped.map(({ file }) => file.name);
    Promise.all(dropped.map(({ file, entry }) => (entry?.isDirectory ? filesIn(entry) : [loose(file)])))
      .then((found) => upload(names, found.flat()))
      .catch(toastError);
  }
}

function pick(kind: { multiple: true } | { webkitdirectory: true }, take: (files: File[]) => Promise<void>): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...kind });
  input.onchange = () => take(Array.from(input.files ?? [])).catch(toastError);
  input.click();
}

/** Adds files to a recording's supplier, such as the table that its values refer to. */
export function chooseFilesFor(into: string | undefined): void {
  if (desktop) desktop.chooseFiles().then((paths) => openPaths(paths, into), toastError);
  else
    pick({ multiple: true }, (files) =>
      upload(
        files.map(({ name }) => name),
        files.map(loose),
        into,
      ),
    );
}

export const chooseFiles = (): void => chooseFilesFor(undefined);

export function chooseFolder(): void {
  if (desktop)
    desktop.chooseFolder('Open a folder of messages').then((path) => openPaths(path ? [path] : []), toastError);
  else {
    pick({ webkitdirectory: true }, (files) => {
      const found = files.map((file) => ({ path: file.webkitRelativePath, file }));
      return upload(found[0]?.path.split('/', 1) ?? [], found.filter(isMessage));
    });
  }
}
