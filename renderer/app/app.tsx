import './app.css';
import { type ReactElement, Suspense, useEffect } from 'react';
import { useSettings } from '../platform/api/use-settings.ts';
import { desktop } from '../platform/desktop/bridge.ts';
import { undoOrRedo } from '../platform/desktop/undo.ts';
import { navigate, openRoute, useAddress } from '../platform/navigation.ts';
import { useKeys } from '../platform/shortcuts.ts';
import { ConfirmHost } from '../ui/confirm.tsx';
import { ErrorBoundary } from '../ui/error-boundary.tsx';
import { LoadingState } from '../ui/states.tsx';
import { ToastHost } from '../ui/toast.tsx';
import { chooseFiles, openPaths } from '../widgets/open-files.ts';
import { Banners } from './banners.tsx';
import { DropTarget } from './drop-target.tsx';
import { StatusBar } from './status-bar.tsx';
import { lastAddressOf, TopBar } from './top-bar.tsx';
import { HOME, VIEWS } from './views.ts';

function useCommands(): void {
  useKeys({
    ...Object.fromEntries(VIEWS.map(({ name }, index) => [index + 1, () => openRoute(lastAddressOf(name))])),
    '/': () => document.querySelector<HTMLInputElement>('main input[type="search"]')?.select(),
    '?': () => navigate('settings', { section: 'shortcuts' }),
    o: chooseFiles,
  });
  useEffect(
    () =>
      desktop?.onCommand((command) => {
        if (command.name === 'navigate') openRoute(command.hash);
        else if (command.name === 'open-paths') openPaths(command.paths);
        else undoOrRedo(command.name);
      }),
    [],
  );
}

function useTheme(): void {
  const theme = useSettings()?.theme;
  useEffect(() => {
    if (theme) document.documentElement.dataset.theme = theme;
  }, [theme]);
}

export function App(): ReactElement {
  const { view, tab } = useAddress();
  const { name, label, Component } = VIEWS.find((candidate) => candidate.name === view) ?? HOME;
  useCommands();
  useTheme();
  return (
    <div className="app">
      <TopBar />
      <main className="pane">
        <h1 className="visually-hidden">{tab === view ? label : 'Recording'}</h1>
        <Banners />
        <ErrorBoundary key={name}>
          <Suspense fallback={<LoadingState />}>
            <Component />
          </Suspense>
        </ErrorBoundary>
      </main>
      <StatusBar />
      <DropTarget />
      <ConfirmHost />
      <ToastHost />
    </div>
  );
}
