-- What operators and crews do over HTTP. A worker that knows only the earlier schema can run beside one that knows this.

-- Who did what to an incident with a key. It does not refer to the incident, since a crew may speak first.
CREATE TABLE incident_action (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  incident_id text NOT NULL,
  kind text NOT NULL,
  truck_ids text[] NOT NULL,
  source_id text,
  done_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  done_by text NOT NULL
);
CREATE INDEX ON incident_action (incident_id);

-- A change of orders that somebody must pass on.
CREATE TABLE notice (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  incident_id text NOT NULL REFERENCES incident ON DELETE CASCADE,
  version integer NOT NULL, -- of the plan that raised it
  kind text NOT NULL,
  truck_id text,
  source_id text NOT NULL,
  raised_at timestamptz NOT NULL,
  acknowledged boolean NOT NULL DEFAULT false
);
CREATE INDEX ON notice (incident_id);

-- Takes what store_decision returned, and hands it on. Being strict, it keeps nothing of a decision that was not stored.
CREATE FUNCTION keep_with_decision(outgoing bigint[], notices jsonb, actions jsonb)
RETURNS bigint[] LANGUAGE plpgsql STRICT AS $$
BEGIN
  IF notices <> '[]' THEN
    INSERT INTO notice (incident_id, version, kind, truck_id, source_id, raised_at)
    SELECT incident_id, version, kind, truck_id, source_id, raised_at FROM jsonb_populate_recordset(NULL::notice, notices);
  END IF;

  IF actions <> '[]' THEN
    INSERT INTO incident_action (incident_id, kind, truck_ids, source_id, done_by)
    SELECT incident_id, kind, truck_ids, source_id, done_by FROM jsonb_populate_recordset(NULL::incident_action, actions);
  END IF;

  RETURN outgoing;
END
$$;

-- The latest revision that has been accepted; 0 where there is none.
CREATE FUNCTION accepted_revision(in_incident text) RETURNS integer LANGUAGE sql STABLE AS $$
  SELECT coalesce((SELECT (report ->> 'revision')::integer FROM incident WHERE id = in_incident), 0)
$$;

-- A report that got no plan. It waits for an operator, or for a revision that can be accepted.
CREATE TABLE rejected_report (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  digest bytea NOT NULL UNIQUE, -- of its bytes, so that a repeat is not another fire
  incident_id text,
  after_revision integer NOT NULL, -- what had been accepted when it came
  readable jsonb NOT NULL, -- as much of it as made sense
  errors jsonb NOT NULL,
  rejected_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  settled_by text -- who placed or dismissed it
);

CREATE VIEW waiting_report AS
SELECT * FROM rejected_report
WHERE settled_by IS NULL
  AND rejected_at > now() - interval '1 day'
  AND after_revision >= accepted_revision(incident_id)
  AND NOT EXISTS (
    SELECT FROM incident JOIN plan ON plan.incident_id = incident.id AND plan.version = incident.version
    WHERE incident.id = rejected_report.incident_id AND cause = 'closed');

-- CAP has no revisions, and need not name its incident. So each alert's are remembered.
CREATE TABLE cap_alert (
  sender text NOT NULL,
  identifier text NOT NULL,
  sent timestamptz NOT NULL,
  incident_id text NOT NULL,
  revision integer NOT NULL, -- 0 for one that was outdated when it came, or has only been referred to
  PRIMARY KEY (sender, identifier, sent)
);
CREATE INDEX ON cap_alert (incident_id);

-- Apart from api_key, so that an earlier worker never takes one for a desk's.
CREATE TABLE truck_key (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  hash text NOT NULL UNIQUE, -- of the code until a phone has enrolled, and then of that phone's key
  truck_id text NOT NULL,
  name text NOT NULL GENERATED ALWAYS AS (truck_id || '#' || id::text) STORED,
  created_at timestamptz NOT NULL DEFAULT now(),
  created_by text NOT NULL,
  code_expires_at timestamptz NOT NULL,
  enrolled_at timestamptz,
  revoked_at timestamptz,
  revoked_by text
);
