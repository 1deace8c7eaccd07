import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';

/** A schema whose root element takes anything. */
export const xsd = (namespace, { version = '1', imports = {}, root = 'd2LogicalModel', note = '' } = {}) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="${namespace}" version="${version}">` +
  Object.entries(imports)
    .map(([location, imported]) => `<xs:import namespace="${imported}" schemaLocation="${location}"/>`)
    .join('') +
  `<!--${note}--><xs:element name="${root}"/></xs:schema>`;

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Serves `files` by path on loopback, and notes each request. */
export async function schemaHost(files) {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    response.writeHead(url in files ? 200 : 404).end(files[url]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    url,
    requests,
    /** A catalogue entry for the files below `/<name>/`, as they are now. */
    entry(name, namespace, origin = 'official') {
      const own = Object.entries(files).filter(([path]) => path.startsWith(`/${name}/`));
      const checksums = own.map(([path, text]) => [
        path.split('/')[2],
        createHash('sha256').update(text).digest('hex'),
      ]);
      const version = name.replace(/^\D+/, '');
      return { name, origin, version, namespace, folder: `${url}/${name}/`, checksums: Object.fromEntries(checksums) };
    },
    [Symbol.asyncDispose]: () => server[Symbol.asyncDispose](),
  };
}

/** The same schema with an `xs:choice`, which our own validator leaves to libxml2. */
export const withChoice = (text) =>
  text.replace(
    '</xs:schema>',
    '<xs:complexType name="Either"><xs:choice><xs:element name="a"/></xs:choice></xs:complexType>$&',
  );
