-- What crews really do: the sources that they take, those that they cannot use, and the water that they leave in stores.
-- All of it is additive: a worker that knows only the earlier schema can run beside one that knows this.

-- No source is promised twice. But what crews have taken is a fact, even where they have taken the same.
ALTER TABLE holding ADD taken boolean NOT NULL DEFAULT false;
ALTER TABLE holding DROP CONSTRAINT holding_pkey, ADD PRIMARY KEY (source_id, incident_id);
CREATE UNIQUE INDEX holding_promised ON holding (source_id) WHERE NOT taken;
CREATE INDEX ON past_draw (source_id);

-- Neither table refers to an incident, since a crew may speak before dispatch does.
CREATE TABLE crew_report (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  incident_id text NOT NULL,
  truck_id text NOT NULL,
  source_id text, -- null where it has left its source
  flow_lpm double precision,
  intake_pressure_m double precision,
  taken_at timestamptz NOT NULL,
  heard_at timestamptz NOT NULL,
  pending boolean NOT NULL -- no plan has yet taken it in
);
CREATE INDEX ON crew_report (incident_id, truck_id);
CREATE INDEX crew_report_pending ON crew_report (heard_at) WHERE pending;

CREATE TABLE source_block (
  incident_id text NOT NULL,
  source_id text NOT NULL,
  location geography(Point, 4326), -- by which it is found when an import renumbers it
  since timestamptz NOT NULL,
  PRIMARY KEY (incident_id, source_id)
);

CREATE VIEW source_block_today AS
SELECT block.*, coalesce(
  (SELECT id FROM source WHERE ST_DWithin(source.location, block.location, 10)
   ORDER BY ST_Distance(source.location, block.location), id <> source_id LIMIT 1),
  source_id) AS todays_id
FROM source_block block;

-- A crew's reading has no static pressure beside it.
ALTER TABLE flow_test ALTER static_m DROP NOT NULL;

-- Of an outage that is to end by itself, until it has.
ALTER TABLE status_change ADD ends_at timestamptz;
CREATE INDEX status_change_ending ON status_change (ends_at) WHERE ends_at IS NOT NULL;

-- A crew's word overtakes any decision that has not read it, as an outage does.
ALTER TABLE recheck ADD crew_words bigint NOT NULL DEFAULT 0;

CREATE OR REPLACE FUNCTION supply_edition() RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN (SELECT edition FROM catalog) + (SELECT coalesce(max(id), 0) FROM status_change)
    + (SELECT crew_words FROM recheck);
END
$$;

-- What fires have taken from a store in the last day, or since it was reported in service, and so full.
CREATE FUNCTION drawn_m3(store text) RETURNS double precision LANGUAGE plpgsql STABLE AS $$
DECLARE
  full_at timestamptz := greatest(
    now() - interval '24 hours', (SELECT changed_at FROM source_status WHERE source_id = store AND in_service));
BEGIN
  RETURN (
    SELECT coalesce(sum(flow_lpm * greatest(seconds, 0)), 0) / 60 / 1000
    FROM (
      SELECT flow_lpm, since, now() AS until FROM holding WHERE source_id = store
      UNION ALL
      SELECT flow_lpm, since, until FROM past_draw WHERE source_id = store) draw,
    extract(epoch FROM until - greatest(since + interval '1 minute', full_at)) AS seconds);
END
$$;

-- A truck's latest word wins. One that is late, or about an incident that is over, is only kept.
CREATE FUNCTION record_crew_report(
  planning_lock bigint, in_incident text, truck text, element text, flow double precision, intake double precision,
  stamp timestamptz)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  present timestamptz;
  happened timestamptz;
  latest crew_report;
  is_in_force boolean;
  counts boolean;
BEGIN
  PERFORM pg_advisory_xact_lock(planning_lock);
  present := clock_timestamp();
  happened := least(stamp, present);
  SELECT * INTO latest FROM crew_report WHERE incident_id = in_incident AND truck_id = truck
  ORDER BY taken_at DESC, id DESC LIMIT 1;
  is_in_force := element IS NULL
    OR EXISTS (SELECT FROM holding WHERE incident_id = in_incident AND source_id = element AND taken);

  -- A repeat is known by its time. Without one, it is a repeat only of what the plan already says, or is about to.
  IF EXISTS (
    SELECT FROM crew_report
    WHERE incident_id = in_incident AND truck_id = truck
      AND (source_id, flow_lpm, intake_pressure_m) IS NOT DISTINCT FROM (element, flow, intake)
      AND (taken_at = stamp OR id = latest.id AND happened = present AND (pending OR is_in_force)))
  THEN
    RETURN 'Repeated';
  END IF;

  counts := happened >= coalesce(latest.taken_at, happened)
    AND NOT EXISTS (SELECT FROM incident WHERE id = in_incident AND status = 'released');
  INSERT INTO crew_report (incident_id, truck_id, source_id, flow_lpm, intake_pressure_m, taken_at, heard_at, pending)
  VALUES (in_incident, truck, element, flow, intake, happened, present, counts);
  IF NOT counts THEN
    RETURN 'PassedOver';
  END IF;

  UPDATE incident SET last_word_at = present WHERE id = in_incident;
  UPDATE recheck SET crew_words = crew_words + 1;
  RETURN 'Taken';
END
$$;

CREATE FUNCTION record_source_block(planning_lock bigint, in_incident text, element text, is_blocked boolean)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_advisory_xact_lock(planning_lock);
  DELETE FROM source_block
  WHERE since < now() - interval '1 day' AND incident_id NOT IN (SELECT id FROM incident WHERE status <> 'released');

  IF is_blocked THEN
    INSERT INTO source_block (incident_id, source_id, location, since)
    VALUES (in_incident, element, (SELECT location FROM source WHERE id = element), clock_timestamp())
    ON CONFLICT (incident_id, source_id) DO UPDATE SET location = excluded.location, since = excluded.since;
  ELSE
    DELETE FROM source_block WHERE (incident_id, source_id) IN (
      SELECT incident_id, source_id FROM source_block_today WHERE incident_id = in_incident AND todays_id = element);
  END IF;

  UPDATE recheck SET crew_words = crew_words + 1;
END
$$;

CREATE FUNCTION latest_status_change(in_network text, element text) RETURNS bigint LANGUAGE sql STABLE AS $$
  SELECT id FROM status_change WHERE element_id = element AND network IS NOT DISTINCT FROM in_network
  ORDER BY changed_at DESC, id DESC LIMIT 1
$$;

-- Lifts each outage whose end has come, as of that time, unless something has been said since. Returns how many.
CREATE FUNCTION end_outages(planning_lock bigint) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
  outage status_change;
  lifted integer := 0;
BEGIN
  IF NOT EXISTS (SELECT FROM status_change WHERE ends_at <= now()) THEN
    RETURN 0;
  END IF;

  PERFORM pg_advisory_xact_lock(planning_lock);
  FOR outage IN SELECT * FROM status_change WHERE ends_at <= now() LOOP
    UPDATE status_change SET ends_at = NULL WHERE id = outage.id;
    IF outage.id = latest_status_change(outage.network, outage.element_id) THEN
      PERFORM record_status_change(
        planning_lock, outage.network, outage.element_id, true,
        greatest(outage.ends_at, outage.changed_at + interval '1 microsecond'), 'its end time came', outage.changed_by);
      lifted := lifted + 1;
    END IF;
  END LOOP;
  RETURN lifted;
END
$$;

CREATE TYPE intake_test AS (hydrant_id text, at timestamptz, flow_lpm double precision, residual_m double precision);

ALTER TYPE plan_change
  ADD ATTRIBUTE taken_at timestamptz[], -- for each source; null where no crew has said that it is on it
  ADD ATTRIBUTE heard bigint[], -- the crews' reports that it takes in
  ADD ATTRIBUTE tests intake_test[];

-- As before, but a source that a crew has taken may be another incident's too.
CREATE OR REPLACE FUNCTION plans_still_stand(changes plan_change[], read_edition bigint, networks text[], read_plans text[])
RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  drawing text[] := ARRAY(
    SELECT incident.version || ' ' || incident.id
    FROM holding
    JOIN incident ON incident.id = incident_id
    JOIN LATERAL (SELECT network, assumed_network FROM source WHERE source.id = source_id LIMIT 1) source
      ON coalesce(network, assumed_network) = ANY (networks));
BEGIN
  RETURN read_edition = supply_edition()
    AND drawing <@ read_plans AND read_plans <@ drawing
    AND NOT EXISTS (
      SELECT FROM unnest(changes) change
      WHERE change.version - 1 <> coalesce((SELECT version FROM incident WHERE id = change.incident_id), 0))
    AND NOT EXISTS (
      SELECT FROM unnest(changes) change, unnest(change.source_ids, change.taken_at) AS held (source_id, taken_at)
      JOIN holding USING (source_id)
      WHERE held.taken_at IS NULL AND holding.incident_id NOT IN (SELECT incident_id FROM unnest(changes)));
END
$$;

-- As before, but where crews say what they take, a source that was only promised has given no water.
CREATE OR REPLACE FUNCTION end_holdings(change plan_change) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  WITH ended AS (
    DELETE FROM holding
    WHERE incident_id = change.incident_id
      AND (source_id, flow_lpm, taken) NOT IN (
        SELECT source, flow, at IS NOT NULL
        FROM unnest(change.source_ids, change.flows_lpm, change.taken_at) AS held (source, flow, at))
    RETURNING *)
  INSERT INTO past_draw (source_id, flow_lpm, since, until)
  SELECT source_id, flow_lpm, since, change.issued_at FROM ended
  WHERE since < change.issued_at - interval '1 minute'
    AND (taken OR NOT EXISTS (SELECT FROM crew_report WHERE incident_id = change.incident_id));

  IF FOUND THEN
    DELETE FROM past_draw WHERE until < change.issued_at - interval '25 hours';
  END IF;
END
$$;

-- A holding begins a minute before its water flows. What is already remembered of a source is not counted again.
CREATE FUNCTION begin_holdings(change plan_change) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO holding (source_id, incident_id, flow_lpm, threshold_m, checked, taken, since)
  SELECT source, change.incident_id, flow, change.threshold_m, is_checked, at IS NOT NULL,
    CASE WHEN at IS NULL THEN change.issued_at
      ELSE greatest(at, (SELECT max(until) FROM past_draw WHERE source_id = source)) - interval '1 minute' END
  FROM unnest(change.source_ids, change.flows_lpm, change.checked, change.taken_at) AS held (source, flow, is_checked, at)
  ON CONFLICT (source_id, incident_id) DO UPDATE
  SET threshold_m = excluded.threshold_m, checked = excluded.checked, planned_as = NULL;
END
$$;

CREATE FUNCTION keep_intake_test(test intake_test) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  place geography := (SELECT location FROM source WHERE id = test.hydrant_id);
  gauge integer := (SELECT min(id) FROM site WHERE hydrant_id = test.hydrant_id AND ST_DWithin(location, place, 1));
BEGIN
  IF gauge IS NULL THEN
    INSERT INTO site (hydrant_id, location) VALUES (test.hydrant_id, place) RETURNING id INTO gauge;
  END IF;

  INSERT INTO flow_test (site, flow_site, named_as, tested_at, residual_m, flow_lpm)
  VALUES (gauge, gauge, test.hydrant_id, test.at, test.residual_m, test.flow_lpm);
END
$$;

CREATE OR REPLACE FUNCTION store_plan(change plan_change) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
  place geography := ST_Point(
    (change.report #>> '{location,lon}')::float8, (change.report #>> '{location,lat}')::float8)::geography;
  outgoing bigint;
BEGIN
  INSERT INTO incident AS old (
    id, report, location, district, version, status, truck_ids, source_ids, reported_at, last_word_at)
  VALUES (
    change.incident_id, change.report, place, change.district, change.version, change.status,
    change.truck_ids, change.source_ids, change.issued_at, change.issued_at)
  ON CONFLICT (id) DO UPDATE SET
    report = excluded.report, location = excluded.location, district = excluded.district,
    version = excluded.version, status = excluded.status,
    truck_ids = ARRAY(SELECT DISTINCT unnest(old.truck_ids || excluded.truck_ids)),
    source_ids = ARRAY(SELECT DISTINCT unnest(old.source_ids || excluded.source_ids)),
    last_word_at = CASE WHEN change.cause IN ('reviewed', 'unsafe') THEN old.last_word_at ELSE change.issued_at END;

  INSERT INTO plan (incident_id, version, cause, body, report, policy)
  VALUES (change.incident_id, change.version, change.cause, change.body, change.report, change.policy);

  PERFORM begin_holdings(change);
  IF cardinality(change.heard) > 0 OR change.status = 'released' THEN
    UPDATE crew_report SET pending = false
    WHERE incident_id = change.incident_id AND pending AND (id = ANY (change.heard) OR change.status = 'released');
    PERFORM keep_intake_test(test) FROM unnest(change.tests) test;
  END IF;

  INSERT INTO outbox (incident_id, body) VALUES (change.incident_id, change.body) RETURNING id INTO outgoing;
  PERFORM pg_notify('plan_issued', change.incident_id);
  RETURN outgoing;
END
$$;
