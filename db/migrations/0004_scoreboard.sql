CREATE TABLE "happening_months" (
	"month" text PRIMARY KEY NOT NULL,
	"leads" json,
	"careers" json
);
--> statement-breakpoint
CREATE TABLE "happenings" (
	"key" text PRIMARY KEY NOT NULL,
	"kind" text NOT NULL,
	"month" text NOT NULL,
	"at" timestamp (3) with time zone NOT NULL,
	"known_at" timestamp (3) with time zone NOT NULL,
	"headline" boolean NOT NULL,
	"team_id" integer,
	"participant_id" integer,
	"other_team_id" integer,
	"other_participant_id" integer,
	"category_key" text,
	"figure" bigint,
	"note" text,
	"state" text NOT NULL,
	"withdrawals" integer NOT NULL,
	"revised_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "personal_hooks" (
	"participant_id" integer PRIMARY KEY NOT NULL,
	"sealed_url" text,
	"saved_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "projects" (
	"id" integer PRIMARY KEY NOT NULL,
	"text" jsonb,
	"attempts" integer NOT NULL,
	"asked_at" timestamp (3) with time zone NOT NULL,
	"asked_for" integer NOT NULL,
	"ask_again_at" timestamp (3) with time zone
);
--> statement-breakpoint
ALTER TABLE "outbox" ADD COLUMN "participant_id" integer;--> statement-breakpoint
ALTER TABLE "requests" ADD COLUMN "contact" text;--> statement-breakpoint
ALTER TABLE "requests" ADD COLUMN "message" text;--> statement-breakpoint
ALTER TABLE "requests" ADD COLUMN "applicant_hash" text;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "colour" text;--> statement-breakpoint
ALTER TABLE "teams" ADD COLUMN "emblem" text;--> statement-breakpoint
ALTER TABLE "personal_hooks" ADD CONSTRAINT "personal_hooks_participant_id_participants_id_fk" FOREIGN KEY ("participant_id") REFERENCES "public"."participants"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "happenings_at_key_index" ON "happenings" USING btree ("at","key");--> statement-breakpoint
CREATE INDEX "happenings_headlines" ON "happenings" USING btree ("at","key") WHERE headline and state = 'standing';--> statement-breakpoint
CREATE INDEX "happenings_team_id_at_index" ON "happenings" USING btree ("team_id","at");--> statement-breakpoint
CREATE INDEX "happenings_participant_id_at_index" ON "happenings" USING btree ("participant_id","at");--> statement-breakpoint
CREATE INDEX "happenings_other_team_id_index" ON "happenings" USING btree ("other_team_id") WHERE other_team_id is not null;--> statement-breakpoint
CREATE INDEX "happenings_other_participant_id_index" ON "happenings" USING btree ("other_participant_id") WHERE other_participant_id is not null;--> statement-breakpoint
CREATE INDEX "happenings_doubted" ON "happenings" USING btree ("state") WHERE state = 'doubted';--> statement-breakpoint
CREATE INDEX "happenings_revised_at_index" ON "happenings" USING btree ("revised_at") WHERE revised_at is not null;--> statement-breakpoint
CREATE INDEX "projects_asked_at_index" ON "projects" USING btree ("asked_at");--> statement-breakpoint
ALTER TABLE "outbox" ADD CONSTRAINT "outbox_participant_id_personal_hooks_participant_id_fk" FOREIGN KEY ("participant_id") REFERENCES "public"."personal_hooks"("participant_id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "entries_at_index" ON "entries" USING btree ("at");