import { FileUp, FolderOpen, Moon, Sun } from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import icon from '../../resources/icons/icon.svg';
import { routeTo, type ViewName } from '../../shared/contract/route.ts';
import { useSaveSettings } from '../platform/api/use-settings.ts';
import { useAddress } from '../platform/navigation.ts';
import { IconButton } from '../ui/button.tsx';
import { ButtonMenu, MenuItem } from '../ui/menu.tsx';
import { useDarkTheme } from '../ui/use-dark-theme.ts';
import { AlertsButton } from '../widgets/alerts/alerts-button.tsx';
import { chooseFiles, chooseFolder } from '../widgets/open-files.ts';
import { HOME, VIEWS } from './views.ts';

const lastAddresses = new Map<string, string>();

/** A view opens again where it was left. */
export const lastAddressOf = (view: ViewName): string => lastAddresses.get(view) ?? routeTo(view);

export function TopBar(): ReactElement {
  const { tab: view, address } = useAddress();
  const current = VIEWS.some(({ name }) => name === view) ? view : HOME.name;
  useEffect(() => void (address && lastAddresses.set(view, address)), [view, address]);
  // Going back to live leaves the recording, so its tab leads to the list again.
  if (view === HOME.name) lastAddresses.delete('recordings');
  const dark = useDarkTheme();
  const save = useSaveSettings();
  return (
    <header className="top-bar row">
      <span className="brand">
        <img src={icon} width={22} height={22} alt="" />
        <span>DATEX II Viewer</span>
      </span>
      <nav aria-label="Views">
        {VIEWS.map(({ name, label, icon: Icon }, index) => (
          <a
            key={name}
            aria-label={label}
            title={`${label} (${index + 1})`}
            href={name === view && address ? address : lastAddressOf(name)}
            aria-current={name === current ? 'page' : undefined}
          >
            <Icon size={15} aria-hidden />
            <span>{label}</span>
          </a>
        ))}
      </nav>
      <ButtonMenu label="Open" variant="ghost" icon={FolderOpen}>
        <MenuItem icon={FileUp} hint="O" onSelect={chooseFiles}>
          Open files…
        </MenuItem>
        <MenuItem icon={FolderOpen} onSelect={chooseFolder}>
          Open a folder…
        </MenuItem>
      </ButtonMenu>
      <IconButton
        icon={dark ? Sun : Moon}
        label={dark ? 'Use the light theme' : 'Use the dark theme'}
        onClick={() => save.mutate({ theme: dark ? 'light' : 'dark' })}
      />
      <AlertsButton />
    </header>
  );
}
