ALTER TABLE "runs" ADD COLUMN "first_run_id" uuid;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "kept_keys" text;--> statement-breakpoint
CREATE INDEX "runs_lineage_index" ON "runs" USING btree ("first_run_id","id") WHERE first_run_id is not null;--> statement-breakpoint
-- The run that a chain of repeats begins with may have been deleted, and its id still ties them together.
WITH RECURSIVE "lineage" AS (
	SELECT "id", "repeats_run_id" AS "first_run_id" FROM "runs" AS "repeat"
	WHERE "repeats_run_id" IS NOT NULL
		AND NOT EXISTS (SELECT FROM "runs" WHERE "id" = "repeat"."repeats_run_id" AND "repeats_run_id" IS NOT NULL)
	UNION ALL
	SELECT "runs"."id", "lineage"."first_run_id" FROM "lineage" JOIN "runs" ON "runs"."repeats_run_id" = "lineage"."id"
)
UPDATE "runs" SET "first_run_id" = "lineage"."first_run_id" FROM "lineage" WHERE "runs"."id" = "lineage"."id";
