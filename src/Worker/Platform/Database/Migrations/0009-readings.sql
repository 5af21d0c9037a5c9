-- The latest measurement of each tank and pump.
CREATE TABLE tank_reading (
  network text NOT NULL,
  tank_id text NOT NULL,
  level_m double precision NOT NULL, -- above its floor
  measured_at timestamptz NOT NULL,
  measured_by text NOT NULL,
  PRIMARY KEY (network, tank_id)
);

CREATE TABLE pump_reading (
  network text NOT NULL,
  pump_id text NOT NULL,
  running boolean NOT NULL,
  since timestamptz NOT NULL, -- the first of the unbroken run of readings that have said the same
  measured_at timestamptz NOT NULL,
  measured_by text NOT NULL,
  PRIMARY KEY (network, pump_id)
);

-- What the real pressure at flow_lpm should reach 19 times in 20. Null in a rating by an earlier release.
ALTER TABLE rating ADD residual_pressure_low_m double precision;
