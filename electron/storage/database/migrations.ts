/**
 * Each entry takes the database from one format version to the next; the version is the number of entries applied.
 * A released entry never changes.
 */
export const MIGRATIONS: string[] = [
  `
  CREATE TABLE messages (
    id TEXT PRIMARY KEY, -- sorts by time of receipt
    supplier_id TEXT NOT NULL,
    received_at INTEGER NOT NULL,
    verdict TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    stored_size INTEGER NOT NULL,
    pinned INTEGER NOT NULL,
    added INTEGER NOT NULL,
    updated INTEGER NOT NULL,
    ended INTEGER NOT NULL,
    message TEXT NOT NULL -- Message as JSON
  ) STRICT;
  CREATE INDEX messages_by_supplier ON messages (supplier_id, id, verdict);
  CREATE INDEX messages_by_verdict ON messages (verdict, id);
  CREATE INDEX messages_by_body ON messages (sha256, stored_size);
  CREATE INDEX messages_with_changes ON messages (received_at, added, updated, ended) WHERE added + updated + ended > 0;

  CREATE TABLE message_details (
    id TEXT PRIMARY KEY REFERENCES messages ON DELETE CASCADE,
    layout TEXT NOT NULL, -- Paging as JSON
    findings BLOB NOT NULL -- Finding[] as JSON, packed
  ) STRICT;

  -- The XML of a batch of situations, packed, and the ReadingContext in which they were read.
  CREATE TABLE blocks (
    id INTEGER PRIMARY KEY,
    supplier_id TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    context TEXT NOT NULL,
    xml BLOB NOT NULL
  ) STRICT;

  -- One situation as it was once received. Pieces that no state refers to are only a cache.
  CREATE TABLE pieces (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT NOT NULL UNIQUE,
    block_id INTEGER NOT NULL REFERENCES blocks ON DELETE CASCADE,
    start INTEGER NOT NULL,
    end INTEGER NOT NULL,
    refers INTEGER NOT NULL,
    result TEXT NOT NULL -- PieceResult as JSON
  ) STRICT;
  CREATE INDEX pieces_by_block ON pieces (block_id, refers);

  CREATE TABLE contents (
    piece_id INTEGER NOT NULL REFERENCES pieces ON DELETE CASCADE,
    ordinal INTEGER NOT NULL,
    summary TEXT NOT NULL, -- RecordSummary as JSON
    geometry TEXT, -- GeoJSON
    PRIMARY KEY (piece_id, ordinal)
  ) STRICT;

  -- What was known of a record from one delivery until the next that changed it. The current state has no "until".
  CREATE TABLE states (
    revision INTEGER PRIMARY KEY AUTOINCREMENT,
    key INTEGER NOT NULL, -- the revision of the record's first state
    supplier_id TEXT NOT NULL,
    situation_id TEXT NOT NULL,
    record_id TEXT NOT NULL,
    since INTEGER NOT NULL,
    until INTEGER,
    change TEXT NOT NULL,
    state TEXT NOT NULL,
    end_reason TEXT,
    version TEXT NOT NULL,
    version_time REAL,
    digest TEXT NOT NULL,
    inherited TEXT NOT NULL,
    fingerprint TEXT,
    updated_at REAL,
    returns INTEGER NOT NULL,
    piece_id INTEGER NOT NULL REFERENCES pieces,
    ordinal INTEGER NOT NULL,
    message_id TEXT NOT NULL,
    spot TEXT -- Spot as JSON
  ) STRICT;
  CREATE UNIQUE INDEX current_states ON states (supplier_id, situation_id, record_id) WHERE until IS NULL;
  -- With the columns of its condition, so that a query need not read the rows.
  CREATE INDEX live_states ON states (supplier_id, record_id, piece_id, until, state)
    WHERE until IS NULL AND state = 'live';
  CREATE INDEX states_by_until ON states (until);
  CREATE INDEX states_by_key ON states (key);
  CREATE INDEX states_by_piece ON states (piece_id);

  CREATE TABLE predefined_locations (
    id TEXT NOT NULL,
    supplier_id TEXT NOT NULL,
    group_id TEXT,
    location TEXT NOT NULL, -- PredefinedLocation as JSON
    PRIMARY KEY (id, supplier_id)
  ) STRICT;
  CREATE INDEX predefined_locations_by_group ON predefined_locations (group_id) WHERE group_id IS NOT NULL;

  CREATE TABLE attempts (supplier_id TEXT NOT NULL, at INTEGER NOT NULL, attempt TEXT NOT NULL) STRICT;
  CREATE INDEX attempts_by_supplier ON attempts (supplier_id, at);

  CREATE TABLE notes (
    supplier_id TEXT NOT NULL,
    name TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (supplier_id, name)
  ) STRICT, WITHOUT ROWID;
  `,
  `
  -- A message's id gives the order of receipt alone, so its time needs an index.
  CREATE INDEX messages_by_time ON messages (received_at);

  ALTER TABLE states ADD COLUMN published_at REAL;
  ALTER TABLE states ADD COLUMN restarted INTEGER NOT NULL DEFAULT 0;
  UPDATE states SET published_at = coalesce(
    updated_at, (SELECT message ->> 'publicationTime' FROM messages WHERE id = message_id)) WHERE until IS NULL;

  -- The message that last carried the location, which a clean-up keeps.
  ALTER TABLE predefined_locations ADD COLUMN message_id TEXT;
  WITH latest AS MATERIALIZED (
    SELECT supplier_id, max(id) AS id FROM messages
    WHERE verdict <> 'unreadable' AND message ->> 'publication' = 'PredefinedLocationsPublication' GROUP BY 1)
  UPDATE predefined_locations SET message_id = latest.id FROM latest
  WHERE latest.supplier_id = predefined_locations.supplier_id;

  UPDATE notes SET value = json_patch(value, json_object(
    'snapshotTime', NULL,
    'lastId', (SELECT max(id) FROM messages WHERE supplier_id = notes.supplier_id),
    'clock', json_object(
      'snapshotTime', value -> 'snapshotTime',
      'latestTime', (SELECT max(time) FROM (
        SELECT value ->> 'snapshotTime' AS time
        UNION SELECT max(updated_at) FROM states WHERE supplier_id = notes.supplier_id AND until IS NULL)))))
  WHERE name = 'standing';

  INSERT INTO notes SELECT '', 'clock-runs', json_array(json_object('firstId', min(id), 'lastId', max(id),
    'from', min(received_at), 'to', max(received_at), 'messages', count(*), 'shift', 0))
  FROM messages HAVING count(*) > 0;

  -- Format 1 stored nothing of some snapshots, and a supplier would go on answering that they have not changed.
  DELETE FROM notes WHERE name = 'position';
  `,
  `
  -- Measurements. They outlast their messages, which the archive's limit may remove within days.
  CREATE TABLE sample_deliveries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    supplier_id TEXT NOT NULL,
    message_id TEXT NOT NULL,
    source TEXT NOT NULL,
    received_at INTEGER NOT NULL,
    published_at REAL NOT NULL,
    effect TEXT NOT NULL,
    UNIQUE (supplier_id, message_id)
  ) STRICT;

  -- Layouts whose values are packed together.
  CREATE TABLE sample_blocks (
    id INTEGER PRIMARY KEY,
    supplier_id TEXT NOT NULL,
    layer TEXT NOT NULL,
    size INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX sample_blocks_by_supplier ON sample_blocks (supplier_id, layer);

  CREATE TABLE sample_layouts (
    supplier_id TEXT NOT NULL,
    layout TEXT NOT NULL, -- an item's identity and channels, as JSON
    number INTEGER NOT NULL, -- gives its block, and its slot in that
    PRIMARY KEY (supplier_id, layout)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE sample_frames (
    block INTEGER NOT NULL REFERENCES sample_blocks ON DELETE CASCADE,
    delivery INTEGER NOT NULL,
    frames BLOB NOT NULL,
    PRIMARY KEY (block, delivery)
  ) STRICT;

  CREATE TABLE sample_chunks (
    id INTEGER PRIMARY KEY,
    block INTEGER NOT NULL REFERENCES sample_blocks ON DELETE CASCADE,
    first_message TEXT NOT NULL,
    last_message TEXT NOT NULL, -- of this and all earlier chunks
    received_at INTEGER NOT NULL, -- of its last frame
    from_time REAL NOT NULL, -- the times of measurement
    to_time REAL NOT NULL,
    deliveries TEXT NOT NULL, -- the ids that "latest" and "frames" use, as JSON
    latest BLOB, -- each layout's latest sample at its end
    frames BLOB,
    hours BLOB -- takes the place of "frames" in the long term
  ) STRICT;
  CREATE INDEX sample_chunks_by_block ON sample_chunks (block);

  -- The names of the supplier's addresses that carry the record, as JSON. NULL for the main one alone.
  ALTER TABLE states ADD COLUMN addresses TEXT;

  -- What a snapshot replaces: a layer's table, statuses or samples, of one publication from one address.
  CREATE TABLE item_sources (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    supplier_id TEXT NOT NULL,
    layer TEXT NOT NULL,
    side TEXT NOT NULL,
    publication TEXT NOT NULL,
    address TEXT NOT NULL,
    revision INTEGER NOT NULL DEFAULT 0,
    state TEXT NOT NULL, -- SourceState as JSON
    UNIQUE (supplier_id, layer, side, publication, address)
  ) STRICT;

  -- Where the latest snapshot has each item, since the message that last changed an item may be gone.
  CREATE TABLE item_spots (
    source_id INTEGER PRIMARY KEY REFERENCES item_sources ON DELETE CASCADE,
    message_id TEXT NOT NULL,
    spots BLOB NOT NULL
  ) STRICT;

  -- For each sensor, since when its values have been the same.
  CREATE TABLE item_readings (
    source_id INTEGER PRIMARY KEY REFERENCES item_sources ON DELETE CASCADE,
    readings BLOB NOT NULL
  ) STRICT;

  CREATE TABLE item_deliveries (
    source_id INTEGER NOT NULL REFERENCES item_sources ON DELETE CASCADE,
    message_id TEXT NOT NULL,
    effect TEXT NOT NULL, -- snapshot, update or none
    received_at INTEGER NOT NULL,
    published_at REAL NOT NULL,
    PRIMARY KEY (source_id, message_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX item_deliveries_by_message ON item_deliveries (message_id);

  CREATE TABLE item_contents (
    piece_id INTEGER NOT NULL REFERENCES pieces ON DELETE CASCADE,
    ordinal INTEGER NOT NULL,
    brief TEXT NOT NULL,
    rest TEXT,
    PRIMARY KEY (piece_id, ordinal)
  ) STRICT;

  -- A table's row or a status, from one message until the next that changed or ended it.
  CREATE TABLE items (
    revision INTEGER PRIMARY KEY,
    source_id INTEGER NOT NULL REFERENCES item_sources ON DELETE CASCADE,
    key TEXT NOT NULL,
    id TEXT NOT NULL,
    since TEXT NOT NULL, -- the ids of those messages
    until TEXT,
    is_ended INTEGER NOT NULL DEFAULT 0,
    digest TEXT NOT NULL,
    updated_at REAL, -- the publication time of the last update that carried it
    message_id TEXT NOT NULL,
    spot TEXT NOT NULL,
    piece_id INTEGER REFERENCES pieces, -- its content is either a kept piece's, or follows here
    ordinal INTEGER,
    terms TEXT NOT NULL, -- ItemTerms as JSON
    brief TEXT,
    rest TEXT
  ) STRICT;
  CREATE INDEX items_by_source ON items (source_id, until);
  CREATE INDEX items_by_key ON items (source_id, key, until);
  CREATE INDEX items_by_id ON items (source_id, id);
  CREATE INDEX items_by_piece ON items (piece_id) WHERE piece_id NOT NULL;

  INSERT INTO notes SELECT DISTINCT supplier_id, 'unread-layers', '""' FROM messages
  WHERE verdict <> 'unreadable' AND message ->> 'publication' <> 'SituationPublication';
  `,
  `
  -- MessageDefect[] as JSON, packed. NULL for a message that was stored before: its findings then stand in.
  ALTER TABLE message_details ADD COLUMN defects BLOB;

  -- The alternative routes that the record advises, as GeoJSON.
  ALTER TABLE contents ADD COLUMN detour TEXT;
  `,
];
