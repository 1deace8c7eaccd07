import { safeStorage } from 'electron';
import type { SecretCipher } from '../suppliers/secrets.ts';

/**
 * Undefined on a Linux without a key ring, where Electron would encrypt with a fixed password. Electron 46 removes
 * the synchronous calls; their successors read what these have written.
 */
export function keyStoreCipher(): SecretCipher | undefined {
  const lacksKeyRing =
    process.platform === 'linux' &&
    (safeStorage.getSelectedStorageBackend() === 'basic_text' || !safeStorage.isEncryptionAvailable());
  if (lacksKeyRing) return undefined;
  return { encrypt: (text) => safeStorage.encryptString(text), decrypt: (data) => safeStorage.decryptString(data) };
}
