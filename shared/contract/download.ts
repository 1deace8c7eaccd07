/** The request for an API answer that is to be saved: a GET, or with a JSON body a POST. */
export function downloadRequest(json: string | undefined): RequestInit {
  return json === undefined ? {} : { method: 'POST', headers: { 'content-type': 'application/json' }, body: json };
}

function statedName(disposition: string): string | undefined {
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1];
  if (encoded) return new URLSearchParams(`name=${encoded.replaceAll('+', '%2B')}`).get('name') ?? undefined;
  const plain = /filename=(?:"([^"]*)"|([^;]+))/i.exec(disposition);
  return plain?.[1] ?? plain?.[2];
}

/** A name can come from a supplier's data, so it may hold no folder and nothing that Windows forbids. */
export function safeFileName(name: string): string {
  return name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '_').replace(/^[. ]+|[. ]+$/g, '') || 'download';
}

/** The name under which to save an answer. Throws the API's own words where the answer is an error. */
export async function nameOfDownload(response: Response): Promise<string> {
  if (!response.ok) {
    const answer: { error?: string } | undefined = await response.json().catch(() => undefined);
    throw new Error(answer?.error ?? `The download failed with status ${response.status}.`);
  }
  return safeFileName(statedName(response.headers.get('content-disposition') ?? '') ?? '');
}
