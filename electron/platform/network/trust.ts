import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type DetailedPeerCertificate, getCACertificates } from 'node:tls';
import { tryOr } from '../../../shared/base/try-or.ts';

type Presented = Partial<DetailedPeerCertificate>;

/** As DER, because Node exposes neither a certificate's version nor which extensions it has. */
const VERSION_3 = Buffer.from('a003020102', 'hex');
const KEY_USAGE = Buffer.from('0603551d0f', 'hex');
const BASIC_CONSTRAINTS = Buffer.from('0603551d13', 'hex');

/** Skips what is not a certificate. */
export function certificatesIn(pem: string): X509Certificate[] {
  const blocks = pem.match(/-----BEGIN ((?:TRUSTED |X509 )?CERTIFICATE)-----[^-]+-----END \1-----/g) ?? [];
  return blocks.flatMap((block) => tryOr(() => new X509Certificate(block), []));
}

/** OpenSSL's rule, with its allowance for old authorities. BoringSSL lets any trusted certificate issue others. */
export function isAuthority({ ca, raw }: X509Certificate): boolean {
  return (
    ca || !raw.subarray(0, 16).includes(VERSION_3) || (raw.includes(KEY_USAGE) && !raw.includes(BASIC_CONSTRAINTS))
  );
}

export const isOneOf = ({ raw }: Presented, trusted: X509Certificate[]): boolean =>
  trusted.some((certificate) => raw?.equals(certificate.raw));

/** Checks signatures only, so it narrows the TLS library's verdict and does not replace it. */
export function isIssuedUnder(presented: Presented, trusted: X509Certificate[]): boolean {
  const { raw, issuerCertificate: above } = presented;
  if (!raw) return false;
  const certificate = new X509Certificate(raw);
  const isIssuer = (issuer: X509Certificate): boolean =>
    isAuthority(issuer) && certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);
  if (trusted.some(isIssuer)) return true;
  if (!above?.raw || above === presented) return false;
  return isIssuer(new X509Certificate(above.raw)) && isIssuedUnder(above, trusted);
}

/** The packed app's fuses make Electron unset the variable. Linux still shows what the process was started with. */
function extraRoots(): string[] {
  const prefix = 'NODE_EXTRA_CA_CERTS=';
  if (!process.versions.electron) return [];
  try {
    const path =
      process.env.NODE_EXTRA_CA_CERTS ??
      readFileSync('/proc/self/environ', 'utf8')
        .split('\0')
        .find((entry) => entry.startsWith(prefix))
        ?.slice(prefix.length);
    return path ? certificatesIn(readFileSync(path, 'utf8')).map(String) : [];
  } catch {
    // As in Node, a file that cannot be read adds nothing.
    return [];
  }
}

/** What this computer trusts, as PEM. */
export const computerCertificates = (): string[] => [
  ...new Set([...getCACertificates('default'), ...getCACertificates('system'), ...extraRoots()]),
];

let roots: X509Certificate[] | undefined;

/** Without the intermediate certificates that a system's store also holds. */
export function computerRoots(): X509Certificate[] {
  roots ??= computerCertificates()
    .flatMap(certificatesIn)
    .filter(({ subject, issuer }) => subject === issuer);
  return roots;
}
