import { downloadRequest, nameOfDownload } from '../../../shared/contract/download.ts';
import { desktop } from './bridge.ts';

const KEEP_BLOB_MS = 60_000;

function saveBlob(name: string, blob: Blob): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_BLOB_MS);
}

function throwIfFailed(error: string | undefined): void {
  if (error !== undefined) throw new Error(error);
}

/** Saves an API answer under the name it states. With a `body` the request is a POST. Rejects with the API's error. */
export async function download(url: string | URL, body?: object): Promise<void> {
  const { pathname, search } = new URL(url, location.href);
  const json = body && JSON.stringify(body);
  if (desktop) return throwIfFailed(await desktop.saveDownload(pathname + search, json));
  // A plain link would save an error as if it were the file.
  const response = await fetch(pathname + search, downloadRequest(json));
  saveBlob(await nameOfDownload(response), await response.blob());
}

export async function saveText(name: string, text: string): Promise<void> {
  if (desktop) return throwIfFailed(await desktop.saveText(name, text));
  saveBlob(name, new Blob([text], { type: 'application/octet-stream' }));
}
