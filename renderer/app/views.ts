import {
  Activity,
  BookOpen,
  FileCode,
  Film,
  Inbox,
  type LucideIcon,
  MapIcon,
  RadioTower,
  Send,
  Settings,
} from 'lucide-react';
import type { ComponentType } from 'react';
import type { ViewName } from '../../shared/contract/route.ts';
import { lazyComponent } from '../platform/lazy-component.ts';
import { MapView } from '../views/map/map-view.tsx';

interface View {
  name: ViewName;
  label: string;
  icon: LucideIcon;
  Component: ComponentType;
}

export const HOME: View = { name: 'situations', label: 'Map', icon: MapIcon, Component: MapView };

/** In the order of the tabs and of their number keys. */
export const VIEWS: View[] = [
  HOME,
  {
    name: 'messages',
    label: 'Messages',
    icon: Inbox,
    Component: lazyComponent(async () => (await import('../views/messages/messages-view.tsx')).MessagesView),
  },
  {
    name: 'suppliers',
    label: 'Suppliers',
    icon: RadioTower,
    Component: lazyComponent(async () => (await import('../views/suppliers/suppliers-view.tsx')).SuppliersView),
  },
  {
    name: 'health',
    label: 'Feed health',
    icon: Activity,
    Component: lazyComponent(async () => (await import('../views/health/health-view.tsx')).HealthView),
  },
  {
    name: 'recordings',
    label: 'Recordings',
    icon: Film,
    Component: lazyComponent(async () => (await import('../views/recordings/recordings-view.tsx')).RecordingsView),
  },
  {
    name: 'publishing',
    label: 'Publishing',
    icon: Send,
    Component: lazyComponent(async () => (await import('../views/publishing/publishing-view.tsx')).PublishingView),
  },
  {
    name: 'scratch',
    label: 'Scratch pad',
    icon: FileCode,
    Component: lazyComponent(async () => (await import('../views/scratch/scratch-view.tsx')).ScratchView),
  },
  {
    name: 'dictionary',
    label: 'Dictionary',
    icon: BookOpen,
    Component: lazyComponent(async () => (await import('../views/dictionary/dictionary-view.tsx')).DictionaryView),
  },
  {
    name: 'settings',
    label: 'Settings',
    icon: Settings,
    Component: lazyComponent(async () => (await import('../views/settings/settings-view.tsx')).SettingsView),
  },
];
