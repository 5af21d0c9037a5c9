-- Outages that follow the place and the clock, and what is known of a hydrant that taps no model.
-- All of it is additive: a worker that knows only the earlier schema can run beside one that knows this.

-- The likeliest main of a hydrant whose network is null. It is never checked, but its draw counts against others.
ALTER TABLE source ADD assumed_network text;
ALTER TABLE source ADD assumed_pipe text;
ALTER TABLE source ADD assumed_fraction double precision CHECK (assumed_fraction BETWEEN 0 AND 1);
CREATE INDEX ON source (assumed_network) WHERE assumed_network IS NOT NULL;

-- The modelled main's diameter, where it clearly disagrees with the listed one.
ALTER TABLE source ADD mismatched_main_mm double precision;

-- As before. It is made again to take in the new columns.
DROP VIEW source_state;
CREATE VIEW source_state AS
SELECT source.*,
  coalesce(status.in_service, true)
    AND (listed_out_since IS NULL OR coalesce(status.changed_at > listed_out_since, false)) AS in_service
FROM source LEFT JOIN source_status status ON status.source_id = source.id;

-- A pipe that is a short dead end has the diameter of the main that it branches from.
ALTER TABLE pipe ADD main_mm double precision;
ALTER TABLE pipe ADD starts_shut boolean NOT NULL DEFAULT false;

-- Valves and pumps. They are shut and opened as pipes are, and have their statuses in pipe_status.
CREATE TABLE device (
  network text NOT NULL,
  id text NOT NULL,
  kind text NOT NULL CHECK (kind IN ('valve', 'pump')),
  diameter_mm double precision, -- null for a pump
  starts_shut boolean NOT NULL,
  path geometry(LineString, 4326),
  PRIMARY KEY (network, id)
);

CREATE VIEW link AS
SELECT network, id, 'pipe'::text AS kind, diameter_mm, main_mm, starts_shut, path FROM pipe
UNION ALL
SELECT network, id, kind, diameter_mm, NULL::double precision, starts_shut, path FROM device;

-- The version for which all of the above is filled in. That takes reading the model, so CatalogUpgrade does it.
ALTER TABLE network ADD described_version integer;

-- Where the source or link stood, for a status that an import has left with nothing in its place.
ALTER TABLE source_status ADD left_at geometry(Point, 4326);
ALTER TABLE pipe_status ADD left_at geometry(Point, 4326);

-- The weekday of the model's first day, from 0 for Sunday. Null where nobody has said.
ALTER TABLE network_version ADD starts_on smallint CHECK (starts_on BETWEEN 0 AND 6);

-- The id by which the incident's last plan names this source, where an import has renamed it since.
ALTER TABLE holding ADD planned_as text;

-- In order of (changed_at, id), an element's changes tell its story and end in its present status.
-- A change that was stamped in the future bears the time at which it came, and outranks no other.
ALTER TABLE status_change ADD time_doubted boolean NOT NULL DEFAULT false;
CREATE INDEX ON status_change (changed_at);

-- Earlier releases store a time in the future as it is given. This brings such changes back to the present.
CREATE FUNCTION doubt_future_changes(present timestamptz) RETURNS void LANGUAGE sql AS $$
  WITH doubted AS (
    UPDATE status_change change SET time_doubted = true, changed_at = least(present, (
      SELECT min(later.changed_at) FROM status_change later
      WHERE later.element_id = change.element_id AND later.network IS NOT DISTINCT FROM change.network
        AND later.id > change.id))
    WHERE changed_at > present
    RETURNING network, element_id
  ), sources AS (
    UPDATE source_status SET changed_at = least(changed_at, present)
    WHERE source_id IN (SELECT element_id FROM doubted WHERE network IS NULL)
  )
  UPDATE pipe_status SET changed_at = least(changed_at, present)
  WHERE (network, pipe_id) IN (SELECT network, element_id FROM doubted)
$$;
SELECT doubt_future_changes(now());

-- Records a change of a link, or with no network of a source. The latest change wins, and at the same instant the
-- outage does. It is one call, so that a worker that freezes never does so holding the planning lock.
CREATE FUNCTION record_status_change(
  planning_lock bigint, in_network text, element text, is_usable boolean, stamp timestamptz, why text, author text)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  present timestamptz;
  doubted boolean;
  happened timestamptz;
  has_status boolean;
  latest status_change;
  last_usable timestamptz;
  out_since timestamptz;
BEGIN
  PERFORM pg_advisory_xact_lock(planning_lock);
  present := clock_timestamp();
  doubted := coalesce(stamp > present, false);
  happened := least(stamp, present);
  PERFORM doubt_future_changes(present);

  has_status := EXISTS (SELECT FROM source_status WHERE in_network IS NULL AND source_id = element)
    OR EXISTS (SELECT FROM pipe_status WHERE network = in_network AND pipe_id = element);
  SELECT * INTO latest FROM status_change
  WHERE element_id = element AND network IS NOT DISTINCT FROM in_network AND NOT time_doubted
  ORDER BY changed_at DESC, id DESC LIMIT 1;

  IF has_status AND (happened, NOT is_usable) <= (latest.changed_at, NOT latest.usable) THEN
    SELECT coalesce(max(changed_at), '-infinity') INTO last_usable FROM status_change
    WHERE element_id = element AND network IS NOT DISTINCT FROM in_network AND usable;
    SELECT min(changed_at) INTO out_since FROM status_change
    WHERE element_id = element AND network IS NOT DISTINCT FROM in_network AND NOT usable
      AND changed_at >= last_usable;

    -- All that a late change can still tell is that the standing outage began earlier.
    IF is_usable OR out_since IS NULL OR happened >= out_since OR happened < last_usable THEN
      RETURN 'PassedOver';
    END IF;

    INSERT INTO status_change (network, element_id, usable, changed_at, reason, changed_by)
    VALUES (in_network, element, false, happened, why, author);
    NOTIFY status_changed;
    RETURN 'BeganEarlier';
  END IF;

  -- Any change that bears a later time has a doubted one, and is taken to have come before this.
  UPDATE status_change SET changed_at = happened
  WHERE element_id = element AND network IS NOT DISTINCT FROM in_network AND changed_at > happened;
  INSERT INTO status_change (network, element_id, usable, changed_at, reason, changed_by, time_doubted)
  VALUES (in_network, element, is_usable, happened, why, author, doubted);

  IF in_network IS NULL THEN
    INSERT INTO source_status (source_id, in_service, changed_at, reason, changed_by)
    VALUES (element, is_usable, happened, why, author)
    ON CONFLICT (source_id) DO UPDATE
    SET in_service = is_usable, changed_at = happened, reason = why, changed_by = author;
  ELSE
    INSERT INTO pipe_status (network, pipe_id, open, changed_at, reason, changed_by)
    VALUES (in_network, element, is_usable, happened, why, author)
    ON CONFLICT (network, pipe_id) DO UPDATE
    SET open = is_usable, changed_at = happened, reason = why, changed_by = author;
  END IF;

  NOTIFY status_changed;
  RETURN CASE WHEN doubted THEN 'TakenAsNow' ELSE 'Taken' END;
END
$$;
