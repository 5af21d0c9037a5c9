-- What happens: fires, their plans, and outages. Nothing here refers to an imported row, so all of it outlives a re-import.

CREATE TABLE incident (
  id text PRIMARY KEY,
  report jsonb, -- the latest revision; null where the close came first
  location geography(Point, 4326),
  district text,
  version integer NOT NULL, -- of the latest plan
  status text NOT NULL CHECK (status IN ('complete', 'partial', 'none', 'unverified', 'released')),
  stale boolean NOT NULL DEFAULT false, -- something has changed that might better its plan
  truck_ids text[] NOT NULL, -- in any version
  source_ids text[] NOT NULL, -- in any version
  reported_at timestamptz NOT NULL,
  last_word_at timestamptz NOT NULL
);
CREATE INDEX incident_open ON incident (reported_at) WHERE status <> 'released';

CREATE TABLE plan (
  incident_id text NOT NULL REFERENCES incident ON DELETE CASCADE,
  version integer NOT NULL,
  cause text NOT NULL CHECK (cause IN ('reported', 'revised', 'reviewed', 'unsafe', 'closed', 'expired')),
  body text NOT NULL, -- the message, byte for byte
  report jsonb,
  policy jsonb NOT NULL,
  PRIMARY KEY (incident_id, version)
);

-- The primary key is what keeps a source from being held twice.
CREATE TABLE holding (
  source_id text PRIMARY KEY,
  incident_id text NOT NULL REFERENCES incident ON DELETE CASCADE,
  flow_lpm double precision NOT NULL,
  threshold_m double precision NOT NULL,
  checked boolean NOT NULL -- a pressure was published for it
);
CREATE INDEX ON holding (incident_id);

-- Plans that the broker has not yet confirmed.
CREATE TABLE outbox (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  incident_id text NOT NULL,
  body text NOT NULL,
  queued_at timestamptz NOT NULL DEFAULT clock_timestamp()
);

-- One row: the import and the quarter of an hour for which all held hydrants were last solved together.
CREATE TABLE recheck (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  edition bigint NOT NULL,
  quarter bigint NOT NULL,
  wanted boolean NOT NULL -- something else has changed since
);
INSERT INTO recheck (edition, quarter, wanted) VALUES (0, 0, false);

CREATE TABLE source_status (
  source_id text PRIMARY KEY,
  in_service boolean NOT NULL,
  changed_at timestamptz NOT NULL,
  reason text,
  changed_by text NOT NULL
);

CREATE TABLE pipe_status (
  network text NOT NULL,
  pipe_id text NOT NULL,
  open boolean NOT NULL,
  changed_at timestamptz NOT NULL,
  reason text,
  changed_by text NOT NULL,
  PRIMARY KEY (network, pipe_id)
);

-- Every change of status that took effect, and who made it.
CREATE TABLE status_change (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  network text, -- null for a source
  element_id text NOT NULL,
  usable boolean NOT NULL,
  changed_at timestamptz NOT NULL,
  reason text,
  changed_by text NOT NULL
);
CREATE INDEX ON status_change (element_id);

-- A source is out when a message says so; or when its list does, and no message has put it back since.
CREATE VIEW source_state AS
SELECT source.*,
  coalesce(status.in_service, true) AND (listed_out_since IS NULL OR coalesce(status.changed_at > listed_out_since, false)) AS in_service
FROM source LEFT JOIN source_status status ON status.source_id = source.id;
