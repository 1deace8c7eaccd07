import { Activity, BookOpen, FileCode, Inbox, type LucideIcon, MapIcon, RadioTower, Settings } from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { ViewName } from '../../shared/route.ts';
import { SituationsView } from '../situations/situations-view.tsx';

interface View {
  name: ViewName;
  label: string;
  icon: LucideIcon;
  Component: ComponentType;
}

const modules = import.meta.glob<Record<string, ComponentType>>(['../*/*-view.tsx', '!../situations/*']);
const later = (name: string, exported: string): ComponentType =>
  lazy(async () => ({ default: (await modules[`../${name}/${name}-view.tsx`]?.())?.[exported] ?? (() => null) }));

export const HOME: View = { name: 'situations', label: 'Situations', icon: MapIcon, Component: SituationsView };

/** In the order of the tabs and of their number keys. */
export const VIEWS: View[] = [
  HOME,
  { name: 'messages', label: 'Messages', icon: Inbox, Component: later('messages', 'MessagesView') },
  { name: 'suppliers', label: 'Suppliers', icon: RadioTower, Component: later('suppliers', 'SuppliersView') },
  { name: 'health', label: 'Feed health', icon: Activity, Component: later('health', 'HealthView') },
  { name: 'scratch', label: 'Scratch pad', icon: FileCode, Component: later('scratch', 'ScratchView') },
  { name: 'dictionary', label: 'Dictionary', icon: BookOpen, Component: later('dictionary', 'DictionaryView') },
  { name: 'settings', label: 'Settings', icon: Settings, Component: later('settings', 'SettingsView') },
];
