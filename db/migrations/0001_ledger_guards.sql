CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% is append-only', TG_TABLE_NAME;
END $$;--> statement-breakpoint
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON readings EXECUTE FUNCTION refuse_change();--> statement-breakpoint
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON entries EXECUTE FUNCTION refuse_change();--> statement-breakpoint
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON adjustments EXECUTE FUNCTION refuse_change();--> statement-breakpoint
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON unscored_gains EXECUTE FUNCTION refuse_change();--> statement-breakpoint
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON results EXECUTE FUNCTION refuse_change();--> statement-breakpoint
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_events EXECUTE FUNCTION refuse_change();--> statement-breakpoint

-- A stint's terms never change, it ends once, and a name + passkey is in one stint at a time.
CREATE FUNCTION guard_stint() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'UPDATE' AND (OLD.ended_at IS NOT NULL OR to_jsonb(OLD) - 'ended_at' <> to_jsonb(NEW) - 'ended_at') THEN
    RAISE EXCEPTION 'stint % can only be ended, and only once', OLD.id;
  END IF;
  IF EXISTS (
    SELECT FROM stints other
    WHERE other.identity_id = NEW.identity_id AND other.id <> NEW.id
      AND tstzrange(other.started_at, other.ended_at) && tstzrange(NEW.started_at, NEW.ended_at)
  ) THEN
    RAISE EXCEPTION 'stint % overlaps another of the same name and passkey', NEW.id;
  END IF;
  RETURN NEW;
END $$;--> statement-breakpoint
CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON stints FOR EACH ROW EXECUTE FUNCTION guard_stint();--> statement-breakpoint

-- In the database, so that no way of adding entries can forget the rollups.
CREATE FUNCTION roll_up_entries() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO monthly_totals AS t (stint_id, month, points, multiplied, units, polled_points, estimated)
  SELECT stint_id, to_char(at AT TIME ZONE 'UTC', 'YYYY-MM'), sum(points), sum(multiplied), sum(units),
    coalesce(sum(points) FILTER (WHERE cause = 'poll'), 0), bool_or(estimated)
  FROM added GROUP BY 1, 2
  ON CONFLICT (stint_id, month) DO UPDATE SET
    points = t.points + excluded.points, multiplied = t.multiplied + excluded.multiplied,
    units = t.units + excluded.units, polled_points = t.polled_points + excluded.polled_points,
    estimated = t.estimated OR excluded.estimated;

  INSERT INTO daily_totals AS t (stint_id, day, points, multiplied, units, estimated)
  SELECT stint_id, (at AT TIME ZONE 'UTC')::date, sum(points), sum(multiplied), sum(units), bool_or(estimated)
  FROM added GROUP BY 1, 2
  ON CONFLICT (stint_id, day) DO UPDATE SET
    points = t.points + excluded.points, multiplied = t.multiplied + excluded.multiplied,
    units = t.units + excluded.units, estimated = t.estimated OR excluded.estimated;
  RETURN NULL;
END $$;--> statement-breakpoint
CREATE TRIGGER roll_up AFTER INSERT ON entries REFERENCING NEW TABLE AS added EXECUTE FUNCTION roll_up_entries();
