-- What the search looks through, kept beside each row so that no search has to fold 200,000 addresses.
-- All of it is additive: a worker that knows only the earlier schema can run beside one that knows this.

-- Text in one width and one letter case, with no spaces, and with one dash for the many that addresses are typed with.
-- normalize() fails in any encoding but UTF-8, and no fire may be refused for the sake of a search.
CREATE FUNCTION searchable(words text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  IF octet_length(words) > length(words) AND getdatabaseencoding() = 'UTF8' THEN
    words := replace(lower(normalize(words, NFKC)), 'ß', 'ss');
    words := regexp_replace(words, '[\u2010-\u2015\u2043\u2212\u2500\u2501\u30fc]', '-', 'g');
  END IF;

  RETURN regexp_replace(lower(words), '\s', '', 'g');
END
$$;

-- A searchable Japanese address as it is spoken: 五丁目16番2号 is 5-16-2. Null where that changes nothing.
CREATE FUNCTION with_dashes(address text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  block text := substring(address FROM '([一二三四五六七八九十]+)丁目');
  dashed text := address;
  digits text;
BEGIN
  IF block IS NOT NULL THEN
    digits := regexp_replace(regexp_replace(block, '^十', '一十'), '十$', '0');
    dashed := replace(dashed, block || '丁目', translate(digits, '一二三四五六七八九十', '123456789') || '-');
  END IF;

  dashed := regexp_replace(dashed, '(?<=[0-9])(丁目|(番地?の?|の)(?=[0-9]))', '-', 'g');
  dashed := regexp_replace(dashed, '(?<=[0-9])(番地?|号)', '', 'g');
  RETURN nullif(dashed, address);
END
$$;

-- A line each for the id, the address and the address with dashes. The first always ends in a line break.
ALTER TABLE pipe ADD search_text text GENERATED ALWAYS AS (searchable(id) || E'\n') STORED;
ALTER TABLE device ADD search_text text GENERATED ALWAYS AS (searchable(id) || E'\n') STORED;

ALTER TABLE source ADD search_text text GENERATED ALWAYS AS (
  searchable(id) || E'\n'
    || coalesce(searchable(address), '')
    || coalesce(E'\n' || with_dashes(searchable(address)), '')) STORED;

ALTER TABLE incident ADD search_text text GENERATED ALWAYS AS (
  searchable(id) || E'\n'
    || coalesce(searchable(report ->> 'address'), '')
    || coalesce(E'\n' || with_dashes(searchable(report ->> 'address')), '')) STORED;
