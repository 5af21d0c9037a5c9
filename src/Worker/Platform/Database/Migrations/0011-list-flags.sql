-- A list that has sources and no row here was last imported by an earlier release.
CREATE TABLE source_list (
  name text PRIMARY KEY,
  flags text[] NOT NULL -- how its file is to be read, each as --flag=value
);
