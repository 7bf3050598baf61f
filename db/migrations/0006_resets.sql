-- The last stint that a month's reset cancelled, read from the ledger: a reset ends every stint, so
-- the first that outlives it is the first of the new ones. Null without a reset that still stands.
CREATE FUNCTION last_cancelled_stint(month text) RETURNS integer LANGUAGE sql STABLE AS $$
  SELECT (
    SELECT coalesce(min(id) FILTER (WHERE ended_at IS NULL OR ended_at > entries.at) - 1, max(id))
    FROM stints
  )
  FROM entries
  WHERE cause = 'reset'
    AND at >= (month || '-01')::timestamp AT TIME ZONE 'UTC'
    AND at < ((month || '-01')::timestamp + interval '1 month') AT TIME ZONE 'UTC'
  GROUP BY at, stint_id
  HAVING sum(points) <> 0 OR sum(multiplied) <> 0 OR sum(units) <> 0
  ORDER BY at DESC
  LIMIT 1
$$;--> statement-breakpoint

UPDATE months SET reset_through_stint_id = last_cancelled_stint(month) WHERE reset_through_stint_id IS NULL;
