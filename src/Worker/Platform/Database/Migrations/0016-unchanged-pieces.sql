-- A piece of the nightly run whose inputs are as they were copies its rows from the district's previous result.

ALTER TABLE nightly_run ADD forced boolean NOT NULL DEFAULT false; -- nothing is copied

ALTER TABLE nightly_piece
  ADD inputs jsonb, -- digests of all that its rows depend on; null where it failed, or an earlier release did it
  ADD kept boolean NOT NULL DEFAULT false; -- its rows were copied

-- The tile of the piece that found a row. A pre-plan's follows from its cell.
ALTER TABLE rating ADD tile_row integer, ADD tile_column integer;
ALTER TABLE failing_pair ADD tile_row integer, ADD tile_column integer;
ALTER TABLE main_finding ADD tile_row integer, ADD tile_column integer;
CREATE INDEX ON rating (result_id, tile_row, tile_column);
CREATE INDEX ON failing_pair (result_id, tile_row, tile_column);
CREATE INDEX ON main_finding (result_id, tile_row, tile_column);
