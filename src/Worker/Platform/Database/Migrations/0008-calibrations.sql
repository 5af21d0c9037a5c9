-- A calibration is a version of its own. All of these are null in a version that was imported.
ALTER TABLE network_version
  ADD calibrated_from integer, -- the utility's own version, which was fitted
  ADD calibrated_at timestamptz,
  ADD margins jsonb, -- how far the real pressures may lie under the model's
  ADD branch_loss_m double precision, -- in branch and barrel at 1,000 L/min, where the tests showed it
  ADD calibration_report jsonb,
  ADD FOREIGN KEY (name, calibrated_from) REFERENCES network_version;

-- Where the version in use is a calibration: from 0, no surer than a model never tested, to 1.
ALTER TABLE pipe ADD trust real;
