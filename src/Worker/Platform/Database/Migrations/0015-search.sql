-- What the search looks through, kept beside each row so that no search has to fold 200,000 addresses.
-- All of it is additive: a worker that knows only the earlier schema can run beside one that knows this.

-- Text in one width and one letter case, with no spaces, and with one dash for the many that addresses are typed with.
-- normalize() fails in any encoding but UTF-8, and no fire may be refused for the sake of a search.
CREATE FUNCTION searchable(words text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  IF octet_length(words) > length(words) AND getdatabaseencoding() = 'UTF8' THEN
    words := regexp_replace(lower(normalize(words, NFKC)), '\u00df', 'ss', 'g');
    words := regexp_replace(words, '[\u2010-\u2015\u2043\u2212\u2500\u2501\u30fc]', '-', 'g');
  END IF;

  RETURN regexp_replace(lower(words), '\s', '', 'g');
END
$$;

-- A searchable Japanese address as it is spoken: 5 chome 16 ban 2 go is 5-16-2. Null where that changes nothing.
-- Its characters are escaped, since a database in an encoding that lacks them would refuse this script.
CREATE FUNCTION with_dashes(address text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  chome constant text := '\u4e01\u76ee';
  ban constant text := '\u756a\u5730?';
  particle_no constant text := '\u306e';
  go constant text := '\u53f7';
  ten constant text := '\u5341';
  one_to_ten constant text := '\u4e00\u4e8c\u4e09\u56db\u4e94\u516d\u4e03\u516b\u4e5d\u5341';
  block text;
  digits text;
  dashed text := address;
BEGIN
  IF getdatabaseencoding() <> 'UTF8' THEN
    RETURN NULL;
  END IF;

  block := substring(address FROM format('([%s]+)%s', one_to_ten, chome));
  IF block IS NOT NULL THEN
    digits := regexp_replace(block, format('^(?=%s)', ten), '1');
    digits := regexp_replace(digits, ten || '$', '0');
    -- translate() reads no escapes, so JSON reads them for it.
    digits := translate(digits, format('"%s"', one_to_ten)::json #>> '{}', '123456789');
    dashed := regexp_replace(dashed, block || chome, digits || '-', 'g');
  END IF;

  dashed := regexp_replace(dashed, format('(?<=[0-9])(%s|(%s%3$s?|%3$s)(?=[0-9]))', chome, ban, particle_no), '-', 'g');
  dashed := regexp_replace(dashed, format('(?<=[0-9])(%s|%s)', ban, go), '', 'g');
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
