-- What was measured in the street: hydrant flow tests and logged pressures.

-- Where a gauge stood or water was drawn: at a hydrant, which is remembered by its place, or at a model's junction.
CREATE TABLE site (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  hydrant_id text, -- when the site was first used
  location geography(Point, 4326),
  network text,
  junction text,
  CHECK ((hydrant_id IS NULL) = (location IS NULL)),
  CHECK ((network IS NULL) = (junction IS NULL)),
  CHECK ((hydrant_id IS NULL) <> (junction IS NULL)),
  UNIQUE (network, junction)
);
CREATE INDEX ON site USING gist (location);

-- The hydrant that stands today where one stood, whatever its number. One that has kept its number may have been
-- surveyed again, and so may be a little further off.
CREATE FUNCTION hydrant_at(place geography, known_as text) RETURNS TABLE (id text, network text, tap_junction text)
LANGUAGE sql STABLE AS $$
  SELECT id, network, tap_junction FROM source
  WHERE kind = 'hydrant' AND ST_DWithin(location, place, 30) AND (id = known_as OR ST_Distance(location, place) <= 10)
  ORDER BY ST_Distance(location, place), id <> known_as, id
  LIMIT 1
$$;

CREATE VIEW site_today AS
SELECT site.id, hydrant.id AS hydrant_id, coalesce(site.network, hydrant.network) AS network,
  coalesce(site.junction, hydrant.tap_junction) AS junction
FROM site LEFT JOIN LATERAL hydrant_at(site.location, site.hydrant_id) hydrant ON true;

CREATE TABLE flow_test (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  site integer NOT NULL REFERENCES site, -- of the gauge
  flow_site integer NOT NULL REFERENCES site,
  named_as text NOT NULL, -- what its file called the gauge's site
  tested_at timestamptz, -- noon where only the day is known
  static_m double precision NOT NULL,
  residual_m double precision NOT NULL,
  flow_lpm double precision NOT NULL CHECK (flow_lpm > 0)
);
CREATE INDEX ON flow_test (site);

-- A logger's readings within one quarter of an hour.
CREATE TABLE logged_pressure (
  quarter timestamptz NOT NULL, -- its start
  read_at timestamptz NOT NULL, -- the mean of their times
  site integer NOT NULL REFERENCES site,
  readings integer NOT NULL CHECK (readings > 0),
  mean_m real NOT NULL,
  lowest_m real NOT NULL,
  highest_m real NOT NULL,
  PRIMARY KEY (site, quarter)
);
