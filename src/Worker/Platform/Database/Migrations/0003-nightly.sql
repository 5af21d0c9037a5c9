-- The nightly run. A district's rows are written piece by piece, and are seen only once its result is finished.

-- One row: the last time on the schedule for which a run was started.
CREATE TABLE nightly_schedule (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  last_due timestamptz NOT NULL
);
INSERT INTO nightly_schedule (last_due) VALUES (now());

CREATE TABLE nightly_run (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  only_district text, -- null for all
  edition bigint NOT NULL, -- of the catalog
  networks jsonb NOT NULL, -- with their closed pipes, as at the start
  sources_out text[] NOT NULL, -- out of service at the start
  started_at timestamptz NOT NULL DEFAULT now(),
  finished_at timestamptz,
  replaced_by bigint -- the run that took over, because an import came in between
);

CREATE TABLE district_result (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  run_id bigint NOT NULL REFERENCES nightly_run ON DELETE CASCADE,
  district text NOT NULL, -- or a network's name, for what lies in no district
  population integer,
  networks text[] NOT NULL,
  versions integer[] NOT NULL, -- of those networks
  generations bigint[] NOT NULL, -- likewise
  summary jsonb,
  finished_at timestamptz
);
CREATE INDEX ON district_result (district, id);

CREATE TABLE nightly_piece (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  result_id bigint NOT NULL REFERENCES district_result ON DELETE CASCADE,
  tile_row integer NOT NULL,
  tile_column integer NOT NULL,
  sent_at timestamptz,
  done boolean NOT NULL DEFAULT false,
  failure text
);
CREATE INDEX ON nightly_piece (result_id);

CREATE TABLE rating (
  result_id bigint NOT NULL REFERENCES district_result ON DELETE CASCADE,
  hydrant_id text NOT NULL,
  location geometry(Point, 4326) NOT NULL,
  network text NOT NULL,
  in_service boolean NOT NULL,
  model_time_s bigint NOT NULL,
  threshold_m double precision NOT NULL,
  flow_lpm double precision NOT NULL, -- the policy's
  static_pressure_m double precision, -- null where cut off
  residual_pressure_m double precision, -- at flow_lpm
  available_flow_lpm double precision NOT NULL,
  flow_at_20_psi_lpm double precision NOT NULL,
  nfpa_class text NOT NULL CHECK (nfpa_class IN ('AA', 'A', 'B', 'C')),
  main_diameter_mm double precision NOT NULL,
  article3_verdict text NOT NULL CHECK (article3_verdict IN ('pass', 'analysis-only', 'fail')),
  article3_clause integer NOT NULL,
  fails_at_minute integer,
  PRIMARY KEY (result_id, hydrant_id)
);
CREATE INDEX ON rating (hydrant_id);

-- Listed under the district of each of the two, so a pair within one district appears once each way.
CREATE TABLE failing_pair (
  result_id bigint NOT NULL REFERENCES district_result ON DELETE CASCADE,
  hydrant_id text NOT NULL,
  partner_id text NOT NULL,
  pressure_m double precision, -- the lower of the two, together
  PRIMARY KEY (result_id, hydrant_id, partner_id)
);

CREATE TABLE preplan (
  result_id bigint NOT NULL REFERENCES district_result ON DELETE CASCADE,
  cell_row integer NOT NULL,
  cell_column integer NOT NULL,
  area geometry(Polygon, 4326) NOT NULL,
  source_ids text[] NOT NULL, -- nearest first
  wanted integer NOT NULL,
  nearest_fail boolean NOT NULL, -- the nearest sources do not all hold together
  uncovered boolean NOT NULL, -- no usable source is within the siting distance
  gets_fire_flow boolean, -- for the district's population; null where not sampled
  PRIMARY KEY (result_id, cell_row, cell_column)
);
CREATE INDEX ON preplan (cell_row, cell_column);
CREATE INDEX ON preplan USING gist (area);

CREATE TABLE main_finding (
  result_id bigint NOT NULL REFERENCES district_result ON DELETE CASCADE,
  network text NOT NULL,
  pipe_id text NOT NULL,
  kind text NOT NULL CHECK (kind IN ('low-pressure', 'high-pressure', 'high-velocity')),
  value double precision NOT NULL, -- metres, or metres a second
  PRIMARY KEY (result_id, network, pipe_id, kind)
);

-- Each district's newest finished result. A finished run of all districts retires whatever came before it.
CREATE VIEW latest_result AS
SELECT DISTINCT ON (district) result.*,
  EXISTS (
    SELECT FROM unnest(networks, generations) AS used (name, generation) LEFT JOIN network USING (name)
    WHERE network.generation IS DISTINCT FROM used.generation
  ) AS stale
FROM district_result result
WHERE finished_at IS NOT NULL AND district IN (
  SELECT district FROM district_result WHERE run_id >= (
    SELECT coalesce(max(id), 0) FROM nightly_run WHERE only_district IS NULL AND finished_at IS NOT NULL AND replaced_by IS NULL))
ORDER BY district, id DESC;

-- The district that a point belongs to. Where districts overlap, the first by name has it.
CREATE FUNCTION district_at(place geometry) RETURNS text LANGUAGE plpgsql STABLE -- which keeps its query plan between calls
AS 'BEGIN RETURN (SELECT name FROM district WHERE ST_Intersects(area, place) ORDER BY name LIMIT 1); END';
