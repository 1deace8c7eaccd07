/** Long work that the user can watch and cancel. */
export interface Task {
  id: string;
  label: string;
  supplierId?: string;
  done: number;
  /** Null while it is not known. */
  total: number | null;
  /** It cannot be cancelled, because the records would be left incomplete. */
  mustFinish?: true;
}

/** What the window should fetch again. Only `tasks` carries its data in the event. */
export type AppEvent =
  | {
      /** `records`: fetch what changed since the cursor. `records-reset`: records were removed or placed anew. */
      topic:
        | 'records'
        | 'records-reset'
        | 'items'
        | 'messages'
        | 'suppliers'
        | 'attempts'
        | 'publications'
        | 'schemas'
        | 'locations'
        | 'views'
        | 'alerts'
        | 'settings';
    }
  | { topic: 'tasks'; tasks: Task[] };
