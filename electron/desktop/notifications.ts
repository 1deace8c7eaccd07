import { Notification } from 'electron';

const MOST_KEPT = 50;

// A notification that has been collected as garbage no longer reports its click.
const kept: Notification[] = [];

/** Linux desktops read a notification's body as markup, and a supplier's text must stay text. */
const asPlainText = (text: string): string =>
  process.platform === 'linux' ? text.replaceAll('<', '‹').replaceAll('>', '›') : text;

export function notify({ title, body }: { title: string; body: string }, withSound: boolean, open: () => void): void {
  if (!Notification.isSupported()) return;
  const notification = new Notification({ title, body: asPlainText(body), silent: !withSound });
  notification.on('click', open);
  notification.show();
  if (kept.push(notification) > MOST_KEPT) kept.shift()?.close();
}
