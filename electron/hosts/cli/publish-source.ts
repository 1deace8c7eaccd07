import type { PlayOptions } from '../../../shared/model/publishing.ts';
import type { Filter } from '../../../shared/publications/situations/filter/filter.ts';
import type { Workspace } from '../../app/workspace.ts';
import { openSavedViews } from '../../config/saved-views.ts';
import { openSettings } from '../../config/settings-file.ts';
import { shareFault } from '../../exchange/publish/push/planned-fault.ts';
import type { PushOptions } from '../../exchange/publish/push/pusher.ts';
import type { PublicationSource } from '../../exchange/publish/source.ts';
import { liveSource } from '../../exchange/publish/sources/live.ts';
import { playMessages } from '../../exchange/publish/sources/played.ts';
import { playedFromFiles } from '../../exchange/publish/sources/played-messages.ts';
import { storedDoubts } from '../../exchange/publish/sources/stored-doubts.ts';
import { UserError } from '../../platform/user-error.ts';
import { messageFilesFor } from './file-arguments.ts';
import { namedSupplier, type WorkspaceOptions, withWorkspace, workspaceOptionsOf } from './options.ts';

export interface SourceOptions extends WorkspaceOptions, Omit<PlayOptions, 'everySeconds'> {
  every?: number;
  supplier?: string;
  view?: string;
  push?: URL[];
}

/** Follows the view as the window changes it. */
function filterOfView({ dataDir, events }: Workspace, name: string): () => Filter {
  const views = openSavedViews(dataDir, events).list();
  const { id } = views.find((view) => view.name.toLowerCase() === name.toLowerCase()) ?? {};
  const names = views.map((view) => `"${view.name}"`).join(', ') || 'none';
  if (!id) throw new UserError(`There is no saved view "${name}". This data folder has ${names}.`);
  return () => {
    const view = openSavedViews(dataDir, events)
      .list()
      .find((one) => one.id === id);
    if (!view) throw new UserError(`The saved view "${name}" has been removed.`);
    return view.filter;
  };
}

/** Opens what `publish` was asked to publish, for the length of the work. */
export async function withSource(
  names: string[],
  options: SourceOptions,
  work: (source: PublicationSource, pushFault?: PushOptions['fault']) => Promise<void>,
): Promise<void> {
  const { supplier, view, every, speed, shiftTimes, fault } = options;
  const use = (source: PublicationSource, pushFault?: PushOptions['fault']): Promise<void> =>
    work(source, pushFault).finally(source.close);
  if (names.length > 0 === (supplier !== undefined)) throw new UserError('Give either files to play, or --supplier.');
  if (supplier === undefined) {
    if (view !== undefined) throw new UserError('--view narrows live records, so it needs --supplier.');
    const files = [];
    for (const name of names) files.push(...(await messageFilesFor(name, options.data)));
    const { limits } = openSettings(workspaceOptionsOf(options).dataDir).get();
    const messages = await playedFromFiles(files, limits.messageBytes);
    const { play, push } = shareFault(
      messages,
      { everySeconds: every, speed, shiftTimes, fault },
      Boolean(options.push),
    );
    return use(await playMessages(messages, play), push);
  }
  return withWorkspace(options, async (workspace) => {
    const supplierId = namedSupplier(workspace, supplier)?.id as string;
    const filter = view === undefined ? undefined : filterOfView(workspace, view);
    await use(await liveSource(workspace, { supplierId, filter, doubts: storedDoubts(workspace, supplierId) }));
  });
}
