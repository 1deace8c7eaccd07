const [LINE_FEED, COMMA, OPENING, CLOSING] = [0x0a, 0x2c, 0x5b, 0x5d];

/** Lines of JSON, each with its line feed, as one JSON list. Done on the bytes, it needs no string for each line. */
function listOf(parts: Uint8Array[]): string {
  const list = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 1));
  let end = 1;
  for (const part of parts) {
    list.set(part, end);
    end += part.length;
  }
  for (let at = list.indexOf(LINE_FEED); at >= 0; at = list.indexOf(LINE_FEED, at)) list[at] = COMMA;
  list[0] = OPENING;
  list[end - 1] = CLOSING;
  return new TextDecoder().decode(list);
}

/** Parses NDJSON as it arrives. Consecutive rows share one supplier string, which saves memory and compares fast. */
export async function readRows<Row extends { supplierId: string }>({ body }: Pick<Response, 'body'>): Promise<Row[]> {
  const reader = (body as ReadableStream<Uint8Array>).getReader();
  const rows: Row[] = [];
  let rest: Uint8Array[] = [];
  let supplierId = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const end = chunk.value.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) {
      for (const row of JSON.parse(listOf([...rest, chunk.value.subarray(0, end)])) as Row[]) {
        if (row.supplierId === supplierId) row.supplierId = supplierId;
        else supplierId = row.supplierId;
        rows.push(row);
      }
      rest = [];
    }
    rest.push(chunk.value.subarray(end));
  }
  return rows;
}
