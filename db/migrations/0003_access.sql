CREATE TABLE "ended_sessions" (
	"id" text PRIMARY KEY NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "accounts" ADD COLUMN "from_environment" text;--> statement-breakpoint
-- On the command line, only the environment and import-legacy create accounts. An import's are
-- the last that were created before its own event, at the same time. A password that an admin
-- has set since makes the account theirs.
WITH created AS (
  SELECT DISTINCT ON (subject) id, at, actor, subject FROM audit_events
  WHERE action = 'account.create' ORDER BY subject, id DESC
)
UPDATE accounts SET from_environment = 'account' FROM created
WHERE created.subject = accounts.name AND created.actor = 'command line (system)'
  AND NOT EXISTS (
    SELECT FROM audit_events import
    WHERE import.action = 'site.import' AND import.at = created.at AND import.id > created.id
      AND (import.after ->> 'accounts')::int >= (
        SELECT count(*) FROM audit_events
        WHERE action = 'account.create' AND id BETWEEN created.id AND import.id))
  AND NOT EXISTS (
    SELECT FROM audit_events later
    WHERE later.action = 'account.password' AND later.subject = accounts.name
      AND later.id > created.id AND later.actor <> created.actor);--> statement-breakpoint
-- Display names that are e-mail addresses, by the rule of publicName(). Results cannot be
-- rewritten, and are cut when they are read.
UPDATE participants SET display_name = split_part(display_name, '@', 1)
WHERE display_name ~* '^(?!folding@home\.)[^@]+@[^ ]+\.[^ @.0-9]{2}[^ ]*$';--> statement-breakpoint
UPDATE placings SET name = split_part(name, '@', 1)
WHERE kind = 'participant' AND name ~* '^(?!folding@home\.)[^@]+@[^ ]+\.[^ @.0-9]{2}[^ ]*$';--> statement-breakpoint
UPDATE requests SET after = after || jsonb_build_object('displayName', split_part(after ->> 'displayName', '@', 1))
WHERE after ->> 'displayName' ~* '^(?!folding@home\.)[^@]+@[^ ]+\.[^ @.0-9]{2}[^ ]*$';--> statement-breakpoint
UPDATE requests SET before = before || jsonb_build_object('displayName', split_part(before ->> 'displayName', '@', 1))
WHERE before ->> 'displayName' ~* '^(?!folding@home\.)[^@]+@[^ ]+\.[^ @.0-9]{2}[^ ]*$';
