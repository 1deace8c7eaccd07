import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createSecureContext } from 'node:tls';
import type { TlsFiles } from '../../shared/model/supplier.ts';
import type { TlsMaterial } from '../platform/network/transport.ts';
import { Failure } from './failure.ts';

const isPem = (content: Buffer): boolean => content.includes('-----BEGIN ');

async function load(path: string): Promise<Buffer> {
  try {
    return await readFile(path);
  } catch (error) {
    throw new Failure({
      message: `The file ${path} could not be read (${(error as NodeJS.ErrnoException).code}).`,
      remedy: "Check the certificate files in the supplier's settings.",
    });
  }
}

async function readIdentity(certificate: string, key?: string, passphrase?: string): Promise<TlsMaterial['identity']> {
  const content = await load(certificate);
  const identity = isPem(content)
    ? { cert: content, key: key ? await load(key) : content, passphrase }
    : { pfx: content, passphrase };
  try {
    createSecureContext(identity);
    return identity;
  } catch (error) {
    const { message } = error as Error;
    throw new Failure({
      message: `The certificate ${certificate} could not be opened (${message}).`,
      remedy: /unsupported pkcs12/i.test(message)
        ? 'It is encrypted in an outdated way. Convert it with "openssl pkcs12 -legacy -in FILE -out client.pem".'
        : `Check its passphrase, and that it is a .p12 file or a PEM certificate with its own key.${passphrase === undefined ? ' No passphrase is set, or it is in a key store that cannot be opened here.' : ''}`,
    });
  }
}

async function readAuthority(path: string): Promise<string> {
  const content = await load(path);
  try {
    const first = new X509Certificate(content);
    return isPem(content) ? content.toString() : first.toString();
  } catch {
    throw new Failure({ message: `${path} holds no certificate.`, remedy: "Give the authority's certificate as PEM." });
  }
}

export async function readTlsFiles(
  { certificate, key, authority }: TlsFiles,
  passphrase?: string,
): Promise<TlsMaterial> {
  return {
    identity: certificate ? await readIdentity(certificate, key, passphrase) : undefined,
    authority: authority && (await readAuthority(authority)),
  };
}
