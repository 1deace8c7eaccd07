import { BellRing, Bookmark, BookmarkPlus, ChevronDown, Pencil, Save, Trash2 } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { boundsOf } from '../../../shared/locations/geometry.ts';
import { DEFAULT_FILTER, type Filter, isSameFilter } from '../../../shared/publications/situations/filter/filter.ts';
import type { SavedView, ViewSettings } from '../../../shared/publications/situations/filter/saved-view.ts';
import { api, unwrap } from '../../platform/api/client.ts';
import { useSavedViews, useSaveView } from '../../platform/api/use-saved-views.ts';
import { createCell, useCell } from '../../platform/cell.ts';
import { Button } from '../../ui/button.tsx';
import { confirm } from '../../ui/confirm.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Checkbox, Field, Input } from '../../ui/fields.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import { toastError } from '../../ui/toast.tsx';
import { askToNotify } from '../../widgets/alerts/announce.ts';
import { mapRequest } from '../../widgets/map/map-state.ts';
import { keepFilter } from './kept-view.ts';
import { currentFilter } from './view-model.ts';

type Draft = ViewSettings & { id?: string };

/** The view last opened or saved, which an altered filter can be saved back to. */
const lastViewId = createCell<string | undefined>(undefined);

export function openView({ id, filter }: SavedView): void {
  lastViewId.set(id);
  currentFilter.set(filter);
  const area = filter.zone ? boundsOf([{ type: 'LineString', coordinates: filter.zone.points }]) : filter.area;
  if (area) mapRequest.set(area);
}

function ViewDialog({ initial, onClose }: { initial: Draft; onClose(): void }): ReactElement {
  const [draft, setDraft] = useState(initial);
  const save = useSaveView(true);
  function onSuccess({ id }: SavedView): void {
    lastViewId.set(id);
    onClose();
  }
  return (
    <Dialog
      size="small"
      title={initial.id ? 'Edit the view' : 'Save this view'}
      description="A view keeps the search and the filters."
      onClose={onClose}
      onSubmit={() => save.mutate(draft, { onSuccess })}
      action={{ children: 'Save', busy: save.isPending }}
    >
      <Field label="Name" error={save.error?.message}>
        <Input
          required
          maxLength={100}
          value={draft.name}
          onChange={({ target }) => setDraft({ ...draft, name: target.value })}
        />
      </Field>
      <Checkbox
        label="Alert me when a record enters this view or worsens"
        hint="The records that are in it now raise no alert."
        checked={draft.alert}
        onClick={askToNotify}
        onChange={(alert) => setDraft({ ...draft, alert })}
      />
    </Dialog>
  );
}

async function remove({ id, name, alert }: SavedView): Promise<void> {
  const message = `The records stay.${alert ? ' The view will alert you no more.' : ''}`;
  if (!(await confirm({ title: `Remove “${name}”?`, message, action: 'Remove', danger: true }))) return;
  await unwrap(api.views[':id'].$delete({ param: { id } })).catch(toastError);
}

export function SavedViewsMenu({ filter }: { filter: Filter }): ReactElement {
  const views = useSavedViews();
  const save = useSaveView();
  const [draft, setDraft] = useState<Draft>();
  const lastId = useCell(lastViewId);
  const last = views.find(({ id }) => id === lastId);
  const current = [...(last ? [last] : []), ...views].find((view) => isSameFilter(view.filter, filter));
  useEffect(() => keepFilter(current?.filter), [current]);
  const name = current?.name ?? (isSameFilter(filter, DEFAULT_FILTER) ? 'All current' : 'Unsaved view');
  return (
    <>
      <Menu
        align="start"
        trigger={
          <Button className="views-button" icon={current?.alert ? BellRing : Bookmark} aria-label={`Views: ${name}`}>
            <span className="truncate fill">{name}</span>
            <ChevronDown size={13} aria-hidden />
          </Button>
        }
      >
        <MenuItem icon={Bookmark} onSelect={() => currentFilter.set(DEFAULT_FILTER)}>
          All current
        </MenuItem>
        {views.map((view) => (
          <MenuItem
            key={view.id}
            icon={view.alert ? BellRing : Bookmark}
            hint={view.alert ? 'alerts' : undefined}
            onSelect={() => openView(view)}
          >
            {view.name}
          </MenuItem>
        ))}
        <MenuSeparator />
        <MenuItem icon={BookmarkPlus} onSelect={() => setDraft({ name: '', filter, alert: false })}>
          Save this view…
        </MenuItem>
        {last && !current && (
          <MenuItem
            icon={Save}
            onSelect={() => save.mutate({ ...last, filter })}
          >{`Save it as “${last.name}”`}</MenuItem>
        )}
        {current && (
          <MenuItem icon={Pencil} onSelect={() => setDraft(current)}>
            Edit name and alert…
          </MenuItem>
        )}
        {current && (
          <MenuItem icon={Trash2} danger onSelect={() => remove(current)}>
            Remove…
          </MenuItem>
        )}
      </Menu>
      {draft && <ViewDialog initial={draft} onClose={() => setDraft(undefined)} />}
    </>
  );
}
