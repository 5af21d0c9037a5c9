-- What is imported: networks, water sources and districts. Positions are WGS 84.
CREATE EXTENSION IF NOT EXISTS postgis;

-- One row. The edition rises with every import, and open plans made under an earlier one are checked again.
CREATE TABLE catalog (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  edition bigint NOT NULL
);
INSERT INTO catalog (edition) VALUES (0);

CREATE TABLE network_version (
  name text NOT NULL,
  version integer NOT NULL,
  inp text NOT NULL,
  srid integer NOT NULL,
  duration_s bigint, -- replaces the model's own duration
  hydrant_spacing_m double precision, -- where hydrants were placed along the mains
  imported_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (name, version)
);

-- The version in use. Its generation also rises when the hydrants that tap it change.
CREATE TABLE network (
  name text PRIMARY KEY,
  version integer NOT NULL,
  generation bigint NOT NULL DEFAULT 0,
  FOREIGN KEY (name, version) REFERENCES network_version
);

-- The map of the version in use. Elements with no coordinates have no location or path.
CREATE TABLE junction (
  network text NOT NULL,
  id text NOT NULL,
  location geometry(Point, 4326),
  PRIMARY KEY (network, id)
);

CREATE TABLE pipe (
  network text NOT NULL,
  id text NOT NULL,
  diameter_mm double precision NOT NULL,
  path geometry(LineString, 4326), -- from the pipe's start node to its end node
  PRIMARY KEY (network, id)
);
CREATE INDEX ON pipe USING gist (path);

CREATE TABLE source (
  id text PRIMARY KEY,
  list text NOT NULL, -- importing a list again replaces its sources
  listed_id text, -- what its list calls it, where that is not its id
  placed boolean NOT NULL DEFAULT false, -- made up along a main, not surveyed
  wanted_network text, -- the only network that it may tap; null for any
  kind text NOT NULL CHECK (kind IN ('hydrant', 'cistern', 'well', 'open-water')),
  location geography(Point, 4326) NOT NULL,
  named_junction text,
  diameter_mm double precision,
  volume_m3 double precision,
  elevation_m double precision,
  address text,
  measured_flow_lpm double precision,
  listed_out_since timestamptz, -- when a list first gave it as out of service

  -- Where a hydrant meets a model: at a junction, or a fraction of the way along a pipe. All null where it does not.
  network text,
  tap_junction text,
  tap_pipe text,
  tap_fraction double precision CHECK (tap_fraction BETWEEN 0 AND 1),
  CHECK ((network IS NOT NULL)::int = (tap_junction IS NOT NULL)::int + (tap_pipe IS NOT NULL)::int),
  CHECK ((tap_pipe IS NULL) = (tap_fraction IS NULL))
);
CREATE INDEX ON source USING gist (location);
CREATE INDEX ON source (network);

CREATE TABLE district (
  name text PRIMARY KEY,
  imported_at timestamptz NOT NULL DEFAULT now(), -- the same for all that one file brought
  population integer,
  area geometry(MultiPolygon, 4326) NOT NULL
);
CREATE INDEX ON district USING gist (area);
