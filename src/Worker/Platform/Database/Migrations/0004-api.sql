-- Who may use the HTTP API, and what keeps its look-ups quick.

CREATE TABLE api_key (
  hash text PRIMARY KEY, -- SHA-256 of the key, which is stored nowhere
  name text NOT NULL,
  role text NOT NULL CHECK (role IN ('read', 'write')),
  created_at timestamptz NOT NULL DEFAULT now(),
  created_by text NOT NULL,
  revoked_at timestamptz,
  revoked_by text
);
CREATE UNIQUE INDEX ON api_key (name) WHERE revoked_at IS NULL;

-- A pruned incident keeps only its id and its release, so that a late repeat is still known. A new version brings it back.
ALTER TABLE incident ADD pruned_version integer;
ALTER TABLE incident ADD pruned boolean GENERATED ALWAYS AS (pruned_version IS NOT DISTINCT FROM version) STORED;

CREATE INDEX ON incident (reported_at, id) WHERE NOT pruned;
CREATE INDEX ON incident (district, reported_at, id) WHERE NOT pruned;

-- With no pending list, which some fire would have to wait for while it was merged.
CREATE INDEX ON incident USING gin (truck_ids) WITH (fastupdate = off);
CREATE INDEX ON incident USING gin (source_ids) WITH (fastupdate = off);

-- A map's box has straight edges in degrees, which a geography's has not.
CREATE INDEX source_on_map ON source USING gist ((location::geometry));
