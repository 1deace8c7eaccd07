import {
  Database,
  FileCode2,
  Gauge,
  Info,
  Keyboard,
  type LucideIcon,
  Map as MapIcon,
  MapPinned,
  Network,
  ScrollText,
  SlidersHorizontal,
} from 'lucide-react';
import type { ComponentType, ReactElement } from 'react';
import { routeTo } from '../../../shared/contract/route.ts';
import type { Settings } from '../../../shared/model/settings.ts';
import { useSettingsQuery } from '../../platform/api/use-settings.ts';
import { useRoute } from '../../platform/navigation.ts';
import { Loaded } from '../../ui/states.tsx';
import { SchemaLibraryPanel } from '../schemas/schema-library-panel.tsx';
import { AboutSection } from './about-section.tsx';
import { GeneralSection } from './general-section.tsx';
import { LimitsSection } from './limits-section.tsx';
import { LocationTablesPanel } from './location-tables-panel.tsx';
import { LogSection } from './log-section.tsx';
import { MapSection } from './map-section.tsx';
import { NetworkSection } from './network-section.tsx';
import { ShortcutsSection } from './shortcuts-section.tsx';
import { StorageSection } from './storage-section.tsx';
import './settings.css';

interface Section {
  id: string;
  label: string;
  icon: LucideIcon;
  Content: ComponentType<{ settings: Settings }>;
}

const GENERAL: Section = { id: 'general', label: 'General', icon: SlidersHorizontal, Content: GeneralSection };

const GROUPS: Record<string, Section[]> = {
  Preferences: [
    GENERAL,
    { id: 'map', label: 'Base map', icon: MapIcon, Content: MapSection },
    { id: 'network', label: 'Network', icon: Network, Content: NetworkSection },
  ],
  Data: [
    { id: 'schemas', label: 'Schemas', icon: FileCode2, Content: SchemaLibraryPanel },
    { id: 'locations', label: 'Location tables', icon: MapPinned, Content: LocationTablesPanel },
    { id: 'storage', label: 'Storage', icon: Database, Content: StorageSection },
    { id: 'limits', label: 'Limits', icon: Gauge, Content: LimitsSection },
  ],
  Help: [
    { id: 'shortcuts', label: 'Keyboard shortcuts', icon: Keyboard, Content: ShortcutsSection },
    { id: 'log', label: 'Log', icon: ScrollText, Content: LogSection },
    { id: 'about', label: 'About', icon: Info, Content: AboutSection },
  ],
};

export function SettingsView(): ReactElement {
  const { section } = useRoute('settings');
  const query = useSettingsQuery();
  const current =
    Object.values(GROUPS)
      .flat()
      .find(({ id }) => id === section) ?? GENERAL;
  return (
    <div className="pane settings">
      <nav className="settings-nav stack" aria-label="Settings sections">
        {Object.entries(GROUPS).map(([group, sections]) => (
          <div key={group}>
            <p className="eyebrow">{group}</p>
            {sections.map(({ id, label, icon: Icon }) => (
              <a
                key={id}
                className="row"
                href={routeTo('settings', { section: id })}
                aria-current={id === current.id && 'page'}
              >
                <Icon size={15} aria-hidden />
                {label}
              </a>
            ))}
          </div>
        ))}
      </nav>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a section without a control must scroll by keyboard too. */}
      <section key={current.id} className="scroll" aria-label={current.label} tabIndex={0}>
        <div className="settings-page stack">
          <h2>{current.label}</h2>
          <Loaded query={query}>{(settings) => <current.Content settings={settings} />}</Loaded>
        </div>
      </section>
    </div>
  );
}
