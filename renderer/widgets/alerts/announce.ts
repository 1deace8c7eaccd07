import { useEffect, useEffectEvent, useRef } from 'react';
import type { Alert } from '../../../electron/outputs/alerts/alert.ts';
import { useSettings } from '../../platform/api/use-settings.ts';
import { desktop } from '../../platform/desktop/bridge.ts';
import { toast } from '../../ui/toast.tsx';

/** The desktop's main process raises its own notifications, also while the window is closed. */
const browserNotifies = !desktop && 'Notification' in window;

/** Call it from a click: a browser asks only then. */
export function askToNotify(): void {
  if (browserNotifies && Notification.permission === 'default') void Notification.requestPermission();
}

function chime(): void {
  const audio = new AudioContext();
  const tone = new OscillatorNode(audio, { frequency: 660 });
  const volume = new GainNode(audio, { gain: 0.2 });
  tone.frequency.setValueAtTime(880, 0.15);
  volume.gain.exponentialRampToValueAtTime(0.001, 0.7);
  tone.connect(volume).connect(audio.destination);
  tone.start();
  setTimeout(() => audio.close(), 800);
}

function announce(alert: Alert, open: () => void): void {
  const tone = alert.cause === 'supplier-recovered' ? 'ok' : 'warning';
  toast(alert.title, { detail: alert.body, tone, action: { label: 'Show', run: open } });
  if (!browserNotifies || Notification.permission !== 'granted' || document.hasFocus()) return;
  // The tag keeps two open tabs from showing the same notification twice.
  new Notification(alert.title, { body: alert.body, tag: alert.id }).onclick = () => {
    focus();
    open();
  };
}

/** Announces each alert that is raised while the window is open. */
export function useAnnouncements(alerts: Alert[] | undefined, open: (alert: Alert) => void): void {
  const known = useRef<Set<string>>(undefined);
  const sound = useSettings()?.alertSound;
  const tell = useEffectEvent((fresh: Alert[]) => {
    for (const alert of fresh) announce(alert, () => open(alert));
    if (sound && fresh.length > 0) chime();
  });
  useEffect(() => {
    if (!alerts) return;
    const fresh = alerts.filter(({ id }) => known.current?.has(id) === false);
    tell(fresh.filter(({ acknowledged, cause }) => !acknowledged || cause === 'supplier-recovered'));
    known.current = new Set(alerts.map(({ id }) => id));
  }, [alerts]);
}
