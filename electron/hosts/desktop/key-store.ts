import { app, safeStorage } from 'electron';
import type { SecretCipher } from '../../config/suppliers/secrets.ts';

/** Chromium looks for a key ring only under desktops that it knows. Must be called before Electron is ready. */
export function chooseKeyRing(): void {
  if (process.platform !== 'linux' || app.commandLine.hasSwitch('password-store')) return;
  const { XDG_CURRENT_DESKTOP = '', DESKTOP_SESSION = '', KDE_FULL_SESSION } = process.env;
  // Where Chromium may choose KWallet, the key of the stored secrets is in there.
  const mayBeKde =
    XDG_CURRENT_DESKTOP.split(':').includes('KDE') || /^kde/.test(DESKTOP_SESSION) || KDE_FULL_SESSION !== undefined;
  if (!mayBeKde) app.commandLine.appendSwitch('password-store', 'gnome-libsecret');
}

/**
 * Each call may bring up the system's prompt to unlock, so none is made until a secret is needed. Electron 46 removes
 * the synchronous calls; their successors read what these have written.
 */
export const keyStoreCipher: SecretCipher = {
  // With `basic_text`, Electron would encrypt with a fixed password.
  isAvailable: () =>
    (process.platform !== 'linux' || safeStorage.getSelectedStorageBackend() !== 'basic_text') &&
    safeStorage.isEncryptionAvailable(),
  encrypt: (text) => safeStorage.encryptString(text),
  decrypt: (data) => safeStorage.decryptString(data),
};
