/** Parses NDJSON as it arrives. Consecutive rows share one supplier string, which saves memory and compares fast. */
export async function readRows<Row extends { supplierId: string }>({ body }: Pick<Response, 'body'>): Promise<Row[]> {
  const reader = (body as ReadableStream<BufferSource>).pipeThrough(new TextDecoderStream()).getReader();
  const rows: Row[] = [];
  let rest = '';
  let supplierId = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    for (const row of JSON.parse(`[${lines.filter(Boolean).join()}]`) as Row[]) {
      if (row.supplierId === supplierId) row.supplierId = supplierId;
      else supplierId = row.supplierId;
      rows.push(row);
    }
  }
  return rows;
}
