import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './scratch.ts';

export const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

/** A certificate authority that lasts as long as the test. */
export function newAuthority() {
  const folder = scratchFolder();
  const file = (name) => join(folder, name);
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });
  const create = (name, options) =>
    openssl(
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${options}`,
    );
  create('authority', '-days 400');
  return {
    path: file('authority.pem'),
    pem: readFileSync(file('authority.pem')),
    /** `files` suits a supplier's settings, and `pem` Node's TLS options. */
    issue(name, { days = 300, address = 'IP:127.0.0.1' } = {}) {
      const extensions = `-addext subjectAltName=${address} -addext basicConstraints=CA:FALSE`;
      create(name, `-days ${days} -CA authority.pem -CAkey authority.key ${extensions}`);
      const files = { certificate: file(`${name}.pem`), key: file(`${name}.key`) };
      return {
        files,
        pem: { cert: readFileSync(files.certificate), key: readFileSync(files.key) },
        p12(passphrase) {
          openssl(
            `pkcs12 -export -in ${name}.pem -inkey ${name}.key -certfile authority.pem -out ${name}.p12 -passout pass:${passphrase}`,
          );
          return file(`${name}.p12`);
        },
      };
    },
  };
}
