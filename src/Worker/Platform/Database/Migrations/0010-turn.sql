-- One worker at a time applies the messages whose order matters. It has the turn for as long as it keeps renewing it.
CREATE TABLE turn (
  number bigint PRIMARY KEY, -- of the only row; it rises whenever the turn changes hands
  renewed_at timestamptz NOT NULL
);
INSERT INTO turn (number, renewed_at) VALUES (0, '-infinity');

-- Fails if the turn has passed on, and otherwise keeps it from passing on until the caller's transaction ends.
CREATE PROCEDURE require_turn(held bigint) LANGUAGE plpgsql AS $$
BEGIN
  PERFORM FROM turn WHERE number = held FOR KEY SHARE;
  IF NOT FOUND THEN
    RAISE 'another worker has taken over the messages that are applied in order';
  END IF;
END
$$;
