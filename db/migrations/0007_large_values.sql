CREATE TABLE "run_values" (
	"organization_id" uuid NOT NULL,
	"run_id" uuid NOT NULL,
	"id" uuid NOT NULL,
	"base_id" uuid,
	"text" text NOT NULL,
	CONSTRAINT "run_values_run_id_id_pk" PRIMARY KEY("run_id","id")
);
--> statement-breakpoint
ALTER TABLE "run_values" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
ALTER TABLE "run_values" ADD CONSTRAINT "run_values_run_id_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."runs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE POLICY "tenant" ON "run_values" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);