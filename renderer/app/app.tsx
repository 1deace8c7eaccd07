import { type ComponentType, lazy, type ReactElement, Suspense } from 'react';
import { ConfirmHost } from '../ui/confirm.tsx';
import { ToastHost } from '../ui/toast.tsx';
import { useAddress } from './navigation.ts';

const views = Object.fromEntries(
  Object.entries(import.meta.glob<Record<string, ComponentType>>('../*/*-view.tsx')).map(([path, load]) => {
    const name = /([\w-]+)-view/.exec(path)?.[1] ?? '';
    const exported = `${name.charAt(0).toUpperCase()}${name.slice(1)}View`;
    return [name, lazy(async () => ({ default: (await load())[exported] as ComponentType }))];
  }),
);

export function App(): ReactElement {
  const View = views[useAddress().view];
  return (
    <main className="pane">
      <Suspense>{View && <View />}</Suspense>
      <ConfirmHost />
      <ToastHost />
    </main>
  );
}
