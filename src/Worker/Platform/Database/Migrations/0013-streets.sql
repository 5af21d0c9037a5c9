-- Streets, railways and water: where hose can lie, and what the maps draw beneath the mains.

-- Rises with every import or removal of streets, so that a worker knows when its copy is out of date.
ALTER TABLE catalog ADD street_edition bigint NOT NULL DEFAULT 0;

-- What one file brought. The tables below name it without a foreign key, which would be checked row by row.
CREATE TABLE street_map (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name text NOT NULL UNIQUE,
  credit text, -- shown wherever it is drawn
  length_m double precision NOT NULL,
  box geometry NOT NULL,
  imported_at timestamptz NOT NULL DEFAULT now()
);

-- Cut at their own points into pieces of about a block. Two join exactly where they share a point.
CREATE TABLE way (
  map integer NOT NULL,
  kind smallint, -- the solver's WayKind; null for what is only drawn, such as a ditch
  one_way boolean NOT NULL,
  off_ground boolean NOT NULL,
  class text NOT NULL, -- how it is drawn
  tunnel boolean NOT NULL,
  name text,
  path geometry(LineString, 4326) NOT NULL
);
CREATE INDEX ON way USING gist (path);

-- Only drawn, in small pieces. Shores are ways.
CREATE TABLE water_area (
  map integer NOT NULL,
  area geometry NOT NULL
);
CREATE INDEX ON water_area USING gist (area);

-- The map from far out, where cutting a tile from every way would take seconds: the larger lines and waters, joined
-- and simplified for a range of zooms.
CREATE TABLE street_sketch (
  map integer NOT NULL,
  zooms int4range NOT NULL,
  class text NOT NULL,
  shape geometry NOT NULL
);
CREATE INDEX ON street_sketch USING gist (shape);

-- For searching: one row for each street, and another for each of its namesakes elsewhere.
CREATE TABLE street_name (
  map integer NOT NULL,
  name text NOT NULL,
  key text NOT NULL, -- the name without case, width, accents or punctuation
  location geometry(Point, 4326) NOT NULL, -- on the street, near its middle
  box geometry NOT NULL
);
