ALTER TABLE "teams" ADD COLUMN "colour" text;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "emblem" text;