-- Plans are decided with no lock held, and stored only if what they rest on has not changed.
-- All of it is additive: a worker that knows only the earlier schema can run beside one that knows this.

-- What fires take out of the tanks.
ALTER TABLE holding ADD since timestamptz NOT NULL DEFAULT now();

CREATE TABLE past_draw (
  source_id text NOT NULL,
  flow_lpm double precision NOT NULL,
  since timestamptz NOT NULL,
  until timestamptz NOT NULL
);

-- A nightly run that is under way has noted its outages without their times. This makes it start again.
UPDATE catalog SET edition = edition + 1 WHERE EXISTS (SELECT FROM nightly_run WHERE finished_at IS NULL);

-- Rises with every import and every change of status.
CREATE FUNCTION supply_edition() RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN (SELECT edition FROM catalog) + (SELECT coalesce(max(id), 0) FROM status_change);
END
$$;

-- Rises with those, whenever water is freed or measured, and every minute.
-- An incident is due for review when it lags behind.
ALTER TABLE recheck ADD prompts bigint NOT NULL DEFAULT 0;
ALTER TABLE incident ADD reviewed_round bigint NOT NULL DEFAULT 0;

CREATE FUNCTION review_round() RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN supply_edition() + (SELECT prompts FROM recheck) + floor(extract(epoch FROM now()) / 60);
END
$$;

-- One new version of a plan. The body is the message, byte for byte.
CREATE TYPE plan_change AS (
  incident_id text,
  version integer,
  status text,
  cause text,
  issued_at timestamptz,
  body text,
  report jsonb,
  district text,
  policy jsonb,
  threshold_m double precision,
  truck_ids text[],
  source_ids text[],
  flows_lpm double precision[],
  checked boolean[]
);

-- Whether plans still rest on what was read: the same supply, the same plans drawing on their networks, each the
-- next version of its incident, and no source taken by anyone else.
CREATE FUNCTION plans_still_stand(changes plan_change[], read_edition bigint, networks text[], read_plans text[])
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
      SELECT FROM unnest(changes) change JOIN holding ON source_id = ANY (change.source_ids)
      WHERE holding.incident_id NOT IN (SELECT incident_id FROM unnest(changes)));
END
$$;

-- Ends the holdings that a plan does not go on with, and remembers those that lasted long enough to take water.
CREATE FUNCTION end_holdings(change plan_change) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  WITH ended AS (
    DELETE FROM holding
    WHERE incident_id = change.incident_id
      AND (source_id, flow_lpm) NOT IN (SELECT * FROM unnest(change.source_ids, change.flows_lpm))
    RETURNING *)
  INSERT INTO past_draw (source_id, flow_lpm, since, until)
  SELECT source_id, flow_lpm, since, change.issued_at FROM ended WHERE since < change.issued_at - interval '1 minute';

  IF FOUND THEN
    DELETE FROM past_draw WHERE until < change.issued_at - interval '25 hours';
  END IF;
END
$$;

-- Stores a version with its holdings and its outgoing message, and returns that message's id.
CREATE FUNCTION store_plan(change plan_change) RETURNS bigint LANGUAGE plpgsql AS $$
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

  INSERT INTO holding (source_id, incident_id, flow_lpm, threshold_m, checked, since)
  SELECT source, change.incident_id, flow, change.threshold_m, is_checked, change.issued_at
  FROM unnest(change.source_ids, change.flows_lpm, change.checked) AS held (source, flow, is_checked)
  ON CONFLICT (source_id) DO UPDATE
  SET threshold_m = excluded.threshold_m, checked = excluded.checked, planned_as = NULL;

  INSERT INTO outbox (incident_id, body) VALUES (change.incident_id, change.body) RETURNING id INTO outgoing;
  PERFORM pg_notify('plan_issued', change.incident_id);
  RETURN outgoing;
END
$$;

-- Stores a decision whole, and returns the ids of its outgoing messages; or stores nothing, and returns null.
-- It is one call, so that a worker that freezes never does so holding the planning lock.
CREATE FUNCTION store_decision(
  planning_lock bigint, changes_json jsonb, read_edition bigint, read_round bigint, networks text[], read_plans text[],
  settled_ids text[], settled_versions integer[], unfinished text[], frees_water boolean)
RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
  changes plan_change[] := ARRAY(SELECT change FROM jsonb_populate_recordset(NULL::plan_change, changes_json) change);
  one plan_change;
  outgoing bigint[] := '{}';
BEGIN
  PERFORM pg_advisory_xact_lock(planning_lock);
  IF cardinality(changes) > 0 AND NOT plans_still_stand(changes, read_edition, networks, read_plans) THEN
    RETURN NULL;
  END IF;

  -- One incident may take over what another gives up, so all give up first.
  FOREACH one IN ARRAY changes LOOP
    PERFORM end_holdings(one);
  END LOOP;
  FOREACH one IN ARRAY changes LOOP
    outgoing := outgoing || store_plan(one);
  END LOOP;

  FOR i IN 1 .. cardinality(settled_ids) LOOP
    UPDATE incident SET stale = false, reviewed_round = greatest(reviewed_round, read_round)
    WHERE id = settled_ids[i] AND version = settled_versions[i];
  END LOOP;
  IF cardinality(unfinished) > 0 THEN
    UPDATE incident SET stale = true WHERE id = ANY (unfinished);
  END IF;
  IF frees_water THEN
    UPDATE recheck SET prompts = prompts + 1;
  END IF;

  RETURN outgoing;
END
$$;
