import { Notification } from 'electron';
import type { Log } from '../../platform/log.ts';

type Notify = (text: { title: string; body: string }, withSound: boolean, open: () => void) => void;

const MAX_KEPT = 50;

/** Linux desktops read a notification's body as markup, and a supplier's text must stay text. */
const asPlainText = (text: string): string =>
  process.platform === 'linux' ? text.replaceAll('<', '‹').replaceAll('>', '›') : text;

export function createNotifier(log: Log): Notify {
  // A notification that has been collected as garbage no longer reports its click.
  const kept: Notification[] = [];

  return ({ title, body }, withSound, open) => {
    if (!Notification.isSupported()) return;
    const notification = new Notification({ title, body: asPlainText(body), silent: !withSound });
    notification.on('click', open);
    // macOS shows none for an app that is not signed.
    notification.on('failed', (_event, reason) => log.error(`The system did not show a notification: ${reason}`));
    notification.show();
    if (kept.push(notification) > MAX_KEPT) kept.shift()?.close();
  };
}
