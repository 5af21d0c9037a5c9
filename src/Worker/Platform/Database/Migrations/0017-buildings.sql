-- Protected buildings: hospitals, care homes and others that fail where their main has too little pressure.

CREATE TABLE building (
  id text PRIMARY KEY,
  list text NOT NULL, -- importing a list again replaces its buildings
  name text,
  kind text,
  lat double precision NOT NULL,
  lon double precision NOT NULL,
  required_head_m double precision NOT NULL, -- at the main

  -- Where it meets its main. All null where none is near. A network's generation rises when its buildings change.
  network text,
  tap_pipe text,
  tap_fraction double precision CHECK (tap_fraction BETWEEN 0 AND 1),
  CHECK (num_nulls(network, tap_pipe, tap_fraction) IN (0, 3))
);

CREATE TABLE building_rating (
  result_id bigint NOT NULL REFERENCES district_result ON DELETE CASCADE,
  tile_row integer NOT NULL,
  tile_column integer NOT NULL,
  building_id text NOT NULL,
  name text,
  kind text,
  lat double precision NOT NULL,
  lon double precision NOT NULL,
  required_head_m double precision NOT NULL,
  static_pressure_m double precision NOT NULL, -- 0 where it is cut off
  fire_pressure_m double precision NOT NULL, -- with hydrant_ids flowing
  hydrant_ids text[] NOT NULL,
  risk text NOT NULL CHECK (risk IN ('none', 'in-fire', 'without-fire')),
  PRIMARY KEY (result_id, building_id)
);
