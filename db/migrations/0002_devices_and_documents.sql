CREATE TABLE "bridge_commands" (
	"id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"device_id" uuid NOT NULL,
	"request" text,
	"taken" boolean DEFAULT false NOT NULL,
	"answered" boolean DEFAULT false NOT NULL,
	"reply" text,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "bridge_commands" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "bridge_leases" (
	"organization_id" uuid PRIMARY KEY NOT NULL,
	"bridge_id" text NOT NULL
);
--> statement-breakpoint
ALTER TABLE "bridge_leases" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "bridges" (
	"id" text PRIMARY KEY NOT NULL,
	"seen_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "broker_accounts" (
	"id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"device_id" uuid,
	"site_id" uuid,
	"password_hash" text NOT NULL,
	"inbox_key" text NOT NULL,
	"issued_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "broker_accounts_device_id_unique" UNIQUE("device_id"),
	CONSTRAINT "broker_accounts_site_id_unique" UNIQUE("site_id")
);
--> statement-breakpoint
ALTER TABLE "broker_accounts" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "driver_memories" (
	"device_id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"memory" text NOT NULL
);
--> statement-breakpoint
ALTER TABLE "driver_memories" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "message_receipts" (
	"id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"fingerprint" text NOT NULL,
	"reader_id" uuid NOT NULL,
	"received_at" timestamp (3) with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "message_receipts" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "dashboards" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"range" text NOT NULL,
	"refresh_seconds" integer NOT NULL,
	"tiles" text NOT NULL,
	"revision" integer DEFAULT 1 NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "dashboards_name_unique" UNIQUE("organization_id","name")
);
--> statement-breakpoint
ALTER TABLE "dashboards" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "saved_queries" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"definition" text NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "saved_queries_name_unique" UNIQUE("organization_id","name")
);
--> statement-breakpoint
ALTER TABLE "saved_queries" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "device_traffic" (
	"organization_id" uuid NOT NULL,
	"quarter" timestamp (3) with time zone NOT NULL,
	"device_id" uuid NOT NULL,
	"event" text NOT NULL,
	"events" bigint NOT NULL,
	"reads" bigint NOT NULL,
	CONSTRAINT "device_traffic_key" PRIMARY KEY("organization_id","quarter","device_id","event")
);
--> statement-breakpoint
ALTER TABLE "device_traffic" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "dead_letters" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "dead_letters_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"organization_id" uuid NOT NULL,
	"device_id" uuid,
	"event" text,
	"reason" text NOT NULL,
	"body" text NOT NULL,
	"at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "dead_letters" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "device_definitions" (
	"id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"definition" text NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "device_definitions_name_unique" UNIQUE("organization_id","name")
);
--> statement-breakpoint
ALTER TABLE "device_definitions" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "device_event_counts" (
	"organization_id" uuid NOT NULL,
	"device_id" uuid NOT NULL,
	"event" text NOT NULL,
	"count" bigint NOT NULL,
	CONSTRAINT "device_event_counts_device_id_event_pk" PRIMARY KEY("device_id","event")
);
--> statement-breakpoint
ALTER TABLE "device_event_counts" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "device_status_changes" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "device_status_changes_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"organization_id" uuid NOT NULL,
	"device_id" uuid NOT NULL,
	"online" boolean NOT NULL,
	"message" text,
	"at" timestamp (3) with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "device_status_changes" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "devices" (
	"id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"definition" text NOT NULL,
	"address" text,
	"site_id" uuid,
	"simulated" boolean DEFAULT false NOT NULL,
	"settings" text NOT NULL,
	"sealed" text,
	"password_keys" text NOT NULL,
	"revision" integer DEFAULT 1 NOT NULL,
	"online" boolean DEFAULT false NOT NULL,
	"status_message" text,
	"facts" text,
	"last_seen_at" timestamp (3) with time zone,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "devices_name_unique" UNIQUE("organization_id","name")
);
--> statement-breakpoint
ALTER TABLE "devices" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "recent_device_events" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "recent_device_events_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"organization_id" uuid NOT NULL,
	"device_id" uuid NOT NULL,
	"event" text NOT NULL,
	"payload" text,
	"at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "recent_device_events" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "repeat_windows" (
	"organization_id" uuid NOT NULL,
	"process_id" uuid NOT NULL,
	"key" text NOT NULL,
	"opener" text NOT NULL,
	"opened_at" timestamp (3) with time zone NOT NULL,
	"forget_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "repeat_windows_process_id_key_opened_at_pk" PRIMARY KEY("process_id","key","opened_at")
);
--> statement-breakpoint
ALTER TABLE "repeat_windows" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "sites" (
	"id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"online" boolean DEFAULT false NOT NULL,
	"last_seen_at" timestamp (3) with time zone,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "sites_name_unique" UNIQUE("organization_id","name")
);
--> statement-breakpoint
ALTER TABLE "sites" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "item_transitions" (
	"id" bigint GENERATED ALWAYS AS IDENTITY (sequence name "item_transitions_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"organization_id" uuid NOT NULL,
	"epc" text NOT NULL,
	"sequence" integer NOT NULL,
	"tag_id" text,
	"gtin" text,
	"kind" text NOT NULL,
	"from_zone" text NOT NULL,
	"to_zone" text NOT NULL,
	"from_floor" text,
	"to_floor" text,
	"from_facility" text,
	"to_facility" text NOT NULL,
	"from_x" double precision,
	"from_y" double precision,
	"to_x" double precision,
	"to_y" double precision,
	"observation_time" timestamp (3) with time zone NOT NULL,
	"job_id" uuid NOT NULL,
	"device_id" uuid NOT NULL,
	"owes_runs" boolean NOT NULL,
	CONSTRAINT "item_transitions_organization_id_epc_sequence_pk" PRIMARY KEY("organization_id","epc","sequence")
);
--> statement-breakpoint
ALTER TABLE "item_transitions" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "items" (
	"organization_id" uuid NOT NULL,
	"epc" text NOT NULL,
	"tag_id" text,
	"gtin" text,
	"sequence" integer NOT NULL,
	"facility_id" uuid NOT NULL,
	"facility" text NOT NULL,
	"floor" text,
	"zone" text NOT NULL,
	"x" double precision,
	"y" double precision,
	"device_id" uuid NOT NULL,
	"entered_at" timestamp (3) with time zone NOT NULL,
	"last_seen_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "items_organization_id_epc_pk" PRIMARY KEY("organization_id","epc")
);
--> statement-breakpoint
ALTER TABLE "items" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "log_lines" (
	"id" bigint GENERATED BY DEFAULT AS IDENTITY (sequence name "log_lines_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"organization_id" uuid NOT NULL,
	"process_id" uuid NOT NULL,
	"version_id" uuid NOT NULL,
	"run_id" uuid NOT NULL,
	"node" text NOT NULL,
	"path" text NOT NULL,
	"at" timestamp (3) with time zone NOT NULL,
	"level" smallint NOT NULL,
	"message" text NOT NULL,
	CONSTRAINT "log_lines_organization_id_id_pk" PRIMARY KEY("organization_id","id")
);
--> statement-breakpoint
ALTER TABLE "log_lines" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "mail_watches" (
	"process_id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"connection_name" text NOT NULL,
	"changed_at" timestamp (3) with time zone NOT NULL,
	"identity" text,
	"since" timestamp (3) with time zone NOT NULL,
	"cursor" text,
	"caught_up_at" timestamp (3) with time zone,
	"polled_at" timestamp (3) with time zone,
	"quiet_polls" integer DEFAULT 0 NOT NULL,
	"poll_at" timestamp (3) with time zone NOT NULL,
	"leased_until" timestamp (3) with time zone
);
--> statement-breakpoint
ALTER TABLE "mail_watches" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "seen_mails" (
	"process_id" uuid NOT NULL,
	"organization_id" uuid NOT NULL,
	"key_hash" text NOT NULL,
	"seen_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "seen_mails_process_id_key_hash_pk" PRIMARY KEY("process_id","key_hash")
);
--> statement-breakpoint
ALTER TABLE "seen_mails" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "model_calls" (
	"id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"process_id" uuid,
	"run_id" uuid,
	"step" text,
	"connection" text NOT NULL,
	"provider" text NOT NULL,
	"model" text NOT NULL,
	"prompt_tokens" integer NOT NULL,
	"completion_tokens" integer NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "model_calls" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "facilities" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "facilities_name_unique" UNIQUE("organization_id","name")
);
--> statement-breakpoint
ALTER TABLE "facilities" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "floor_pictures" (
	"floor_id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"url" text NOT NULL,
	"frame" text NOT NULL
);
--> statement-breakpoint
ALTER TABLE "floor_pictures" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "floors" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"facility_id" uuid NOT NULL,
	"name" text NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "floors_name_unique" UNIQUE("facility_id","name")
);
--> statement-breakpoint
ALTER TABLE "floors" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "held_readers" (
	"device_id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"job_id" uuid NOT NULL,
	"operation" text DEFAULT 'INVENTORY' NOT NULL,
	"overlay" text NOT NULL
);
--> statement-breakpoint
ALTER TABLE "held_readers" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "jobs" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"facility_id" uuid NOT NULL,
	"recipe_name" text NOT NULL,
	"type" text NOT NULL,
	"tracking" text NOT NULL,
	"readers" text NOT NULL,
	"started_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	"ends_at" timestamp (3) with time zone,
	"stopped_at" timestamp (3) with time zone,
	"stop_reason" text
);
--> statement-breakpoint
ALTER TABLE "jobs" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "placed_readers" (
	"device_id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"facility_id" uuid NOT NULL,
	"floor_id" uuid,
	"type" text NOT NULL,
	"reader_zone" text,
	"antenna_zones" text NOT NULL,
	"placement" text
);
--> statement-breakpoint
ALTER TABLE "placed_readers" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "reader_configurations" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"configuration" text NOT NULL,
	CONSTRAINT "reader_configurations_name_unique" UNIQUE("organization_id","name")
);
--> statement-breakpoint
ALTER TABLE "reader_configurations" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "recipes" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"type" text NOT NULL,
	"default_configuration_id" uuid,
	"mappings" text NOT NULL,
	"tracking" text NOT NULL,
	CONSTRAINT "recipes_name_unique" UNIQUE("organization_id","name")
);
--> statement-breakpoint
ALTER TABLE "recipes" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "zone_maps" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"facility_id" uuid NOT NULL,
	"name" text NOT NULL,
	"is_current" boolean DEFAULT false NOT NULL,
	"zones" text NOT NULL,
	"revision" integer DEFAULT 1 NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "zone_maps_name_unique" UNIQUE("facility_id","name")
);
--> statement-breakpoint
ALTER TABLE "zone_maps" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "organization_retention" (
	"organization_id" uuid PRIMARY KEY NOT NULL,
	"run_days" integer,
	"data_days" integer,
	"file_days" integer,
	"keep_only_failed_data" boolean NOT NULL,
	"device_event_days" integer,
	"item_history_days" integer,
	"task_days" integer,
	"model_call_days" integer
);
--> statement-breakpoint
ALTER TABLE "organization_retention" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "process_retention" (
	"process_id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"run_days" integer,
	"data_days" integer,
	"file_days" integer,
	"keep_only_failed_data" boolean NOT NULL
);
--> statement-breakpoint
ALTER TABLE "process_retention" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "retention_cursors" (
	"process_id" uuid NOT NULL,
	"rule" text NOT NULL,
	"organization_id" uuid NOT NULL,
	"after_id" uuid NOT NULL,
	CONSTRAINT "retention_cursors_process_id_rule_pk" PRIMARY KEY("process_id","rule")
);
--> statement-breakpoint
ALTER TABLE "retention_cursors" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "retention_deferrals" (
	"process_id" uuid NOT NULL,
	"rule" text NOT NULL,
	"run_id" uuid NOT NULL,
	"organization_id" uuid NOT NULL,
	"look_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "retention_deferrals_run_id_rule_pk" PRIMARY KEY("run_id","rule")
);
--> statement-breakpoint
ALTER TABLE "retention_deferrals" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "run_removals" (
	"run_id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"data_removed_at" timestamp (3) with time zone,
	"files_removed_at" timestamp (3) with time zone
);
--> statement-breakpoint
ALTER TABLE "run_removals" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "schemas" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"description" text NOT NULL,
	"content" text NOT NULL,
	"revision" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	"updated_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "schemas_name_unique" UNIQUE("organization_id","name")
);
--> statement-breakpoint
ALTER TABLE "schemas" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "node_statistics" (
	"organization_id" uuid NOT NULL,
	"process_id" uuid NOT NULL,
	"minutes" smallint NOT NULL,
	"starts_at" timestamp (3) with time zone NOT NULL,
	"steps" bigint NOT NULL,
	"failures" bigint NOT NULL,
	"total_ms" bigint NOT NULL,
	"longest_ms" bigint NOT NULL,
	"node" text NOT NULL,
	CONSTRAINT "node_statistics_pk" PRIMARY KEY("organization_id","minutes","starts_at","process_id","node")
);
--> statement-breakpoint
ALTER TABLE "node_statistics" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "run_statistics" (
	"organization_id" uuid NOT NULL,
	"process_id" uuid NOT NULL,
	"minutes" smallint NOT NULL,
	"starts_at" timestamp (3) with time zone NOT NULL,
	"succeeded" bigint NOT NULL,
	"failed" bigint NOT NULL,
	"cancelled" bigint NOT NULL,
	"prompt_tokens" bigint NOT NULL,
	"completion_tokens" bigint NOT NULL,
	"bins" smallint[] NOT NULL,
	"bin_runs" integer[] NOT NULL,
	CONSTRAINT "run_statistics_pk" PRIMARY KEY("organization_id","process_id","minutes","starts_at")
);
--> statement-breakpoint
ALTER TABLE "run_statistics" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "step_notes" (
	"organization_id" uuid NOT NULL,
	"run_id" uuid NOT NULL,
	"step" text NOT NULL,
	"key" text NOT NULL,
	"note" text NOT NULL,
	CONSTRAINT "step_notes_run_id_step_key_pk" PRIMARY KEY("run_id","step","key")
);
--> statement-breakpoint
ALTER TABLE "step_notes" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "logical_points" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"device_id" uuid NOT NULL,
	"antennas" text NOT NULL,
	CONSTRAINT "logical_points_unique" UNIQUE("device_id","name")
);
--> statement-breakpoint
ALTER TABLE "logical_points" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "task_lines" (
	"organization_id" uuid NOT NULL,
	"task_id" uuid NOT NULL,
	"position" integer NOT NULL,
	"document" text,
	"epc" text,
	"gtin" text,
	"quantity" integer NOT NULL,
	"found" integer DEFAULT 0 NOT NULL,
	CONSTRAINT "task_lines_task_id_position_pk" PRIMARY KEY("task_id","position")
);
--> statement-breakpoint
ALTER TABLE "task_lines" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "task_tags" (
	"organization_id" uuid NOT NULL,
	"task_id" uuid NOT NULL,
	"epc" text NOT NULL,
	"line" integer,
	"at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "task_tags_task_id_epc_pk" PRIMARY KEY("task_id","epc")
);
--> statement-breakpoint
ALTER TABLE "task_tags" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "task_waits" (
	"organization_id" uuid NOT NULL,
	"run_id" uuid NOT NULL,
	"node" text NOT NULL,
	"path" text NOT NULL,
	"task_id" uuid NOT NULL,
	"leave_open" boolean NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL,
	"timed_out" boolean DEFAULT false NOT NULL,
	CONSTRAINT "task_waits_run_id_node_path_pk" PRIMARY KEY("run_id","node","path")
);
--> statement-breakpoint
ALTER TABLE "task_waits" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "tasks" (
	"id" uuid PRIMARY KEY NOT NULL,
	"organization_id" uuid NOT NULL,
	"name" text NOT NULL,
	"point" text NOT NULL,
	"key" text,
	"run_id" uuid,
	"status" text DEFAULT 'open' NOT NULL,
	"auto_complete" boolean NOT NULL,
	"expected" integer NOT NULL,
	"found" integer DEFAULT 0 NOT NULL,
	"unexpected" integer DEFAULT 0 NOT NULL,
	"revision" integer DEFAULT 0 NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"closed_at" timestamp (3) with time zone,
	CONSTRAINT "tasks_key_unique" UNIQUE("organization_id","key")
);
--> statement-breakpoint
ALTER TABLE "tasks" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
CREATE TABLE "tunnel_boxes" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "tunnel_boxes_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"organization_id" uuid NOT NULL,
	"device_id" uuid NOT NULL,
	"event_id" text NOT NULL,
	"verdict" text NOT NULL,
	CONSTRAINT "tunnel_boxes_event_unique" UNIQUE("device_id","event_id")
);
--> statement-breakpoint
ALTER TABLE "tunnel_boxes" ENABLE ROW LEVEL SECURITY;--> statement-breakpoint
DROP INDEX "files_unsettled_index";--> statement-breakpoint
ALTER TABLE "files" ALTER COLUMN "process_id" DROP NOT NULL;--> statement-breakpoint
ALTER TABLE "connections" ADD COLUMN "grant" text;--> statement-breakpoint
ALTER TABLE "connections" ADD COLUMN "grant_fault" text;--> statement-breakpoint
ALTER TABLE "connections" ADD COLUMN "refreshing_until" timestamp (3) with time zone;--> statement-breakpoint
ALTER TABLE "connections" ADD COLUMN "account_name" text;--> statement-breakpoint
ALTER TABLE "connections" ADD COLUMN "consent" text;--> statement-breakpoint
ALTER TABLE "files" ADD COLUMN "state" text DEFAULT 'kept' NOT NULL;--> statement-breakpoint
ALTER TABLE "process_versions" ADD COLUMN "schemas" text;--> statement-breakpoint
ALTER TABLE "runs" ADD COLUMN "counted" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "bridge_leases" ADD CONSTRAINT "bridge_leases_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "bridge_leases" ADD CONSTRAINT "bridge_leases_bridge_id_bridges_id_fk" FOREIGN KEY ("bridge_id") REFERENCES "public"."bridges"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "broker_accounts" ADD CONSTRAINT "broker_accounts_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "broker_accounts" ADD CONSTRAINT "broker_accounts_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "broker_accounts" ADD CONSTRAINT "broker_accounts_site_id_sites_id_fk" FOREIGN KEY ("site_id") REFERENCES "public"."sites"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "driver_memories" ADD CONSTRAINT "driver_memories_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "message_receipts" ADD CONSTRAINT "message_receipts_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "dashboards" ADD CONSTRAINT "dashboards_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "saved_queries" ADD CONSTRAINT "saved_queries_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "device_traffic" ADD CONSTRAINT "device_traffic_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "dead_letters" ADD CONSTRAINT "dead_letters_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "dead_letters" ADD CONSTRAINT "dead_letters_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "device_definitions" ADD CONSTRAINT "device_definitions_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "device_event_counts" ADD CONSTRAINT "device_event_counts_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "device_status_changes" ADD CONSTRAINT "device_status_changes_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "devices" ADD CONSTRAINT "devices_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "devices" ADD CONSTRAINT "devices_site_id_sites_id_fk" FOREIGN KEY ("site_id") REFERENCES "public"."sites"("id") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "recent_device_events" ADD CONSTRAINT "recent_device_events_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "repeat_windows" ADD CONSTRAINT "repeat_windows_process_id_processes_id_fk" FOREIGN KEY ("process_id") REFERENCES "public"."processes"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "sites" ADD CONSTRAINT "sites_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "item_transitions" ADD CONSTRAINT "item_transitions_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "items" ADD CONSTRAINT "items_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "log_lines" ADD CONSTRAINT "log_lines_run_id_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."runs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "mail_watches" ADD CONSTRAINT "mail_watches_process_id_processes_id_fk" FOREIGN KEY ("process_id") REFERENCES "public"."processes"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "mail_watches" ADD CONSTRAINT "mail_watches_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "seen_mails" ADD CONSTRAINT "seen_mails_process_id_mail_watches_process_id_fk" FOREIGN KEY ("process_id") REFERENCES "public"."mail_watches"("process_id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "seen_mails" ADD CONSTRAINT "seen_mails_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "model_calls" ADD CONSTRAINT "model_calls_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "facilities" ADD CONSTRAINT "facilities_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "floor_pictures" ADD CONSTRAINT "floor_pictures_floor_id_floors_id_fk" FOREIGN KEY ("floor_id") REFERENCES "public"."floors"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "floor_pictures" ADD CONSTRAINT "floor_pictures_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "floors" ADD CONSTRAINT "floors_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "floors" ADD CONSTRAINT "floors_facility_id_facilities_id_fk" FOREIGN KEY ("facility_id") REFERENCES "public"."facilities"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "held_readers" ADD CONSTRAINT "held_readers_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "held_readers" ADD CONSTRAINT "held_readers_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "held_readers" ADD CONSTRAINT "held_readers_job_id_jobs_id_fk" FOREIGN KEY ("job_id") REFERENCES "public"."jobs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "jobs" ADD CONSTRAINT "jobs_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "jobs" ADD CONSTRAINT "jobs_facility_id_facilities_id_fk" FOREIGN KEY ("facility_id") REFERENCES "public"."facilities"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "placed_readers" ADD CONSTRAINT "placed_readers_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "placed_readers" ADD CONSTRAINT "placed_readers_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "placed_readers" ADD CONSTRAINT "placed_readers_facility_id_facilities_id_fk" FOREIGN KEY ("facility_id") REFERENCES "public"."facilities"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "placed_readers" ADD CONSTRAINT "placed_readers_floor_id_floors_id_fk" FOREIGN KEY ("floor_id") REFERENCES "public"."floors"("id") ON DELETE set null ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "reader_configurations" ADD CONSTRAINT "reader_configurations_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "recipes" ADD CONSTRAINT "recipes_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "zone_maps" ADD CONSTRAINT "zone_maps_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "zone_maps" ADD CONSTRAINT "zone_maps_facility_id_facilities_id_fk" FOREIGN KEY ("facility_id") REFERENCES "public"."facilities"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "organization_retention" ADD CONSTRAINT "organization_retention_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "process_retention" ADD CONSTRAINT "process_retention_process_id_processes_id_fk" FOREIGN KEY ("process_id") REFERENCES "public"."processes"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "process_retention" ADD CONSTRAINT "process_retention_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "retention_cursors" ADD CONSTRAINT "retention_cursors_process_id_processes_id_fk" FOREIGN KEY ("process_id") REFERENCES "public"."processes"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "retention_deferrals" ADD CONSTRAINT "retention_deferrals_process_id_processes_id_fk" FOREIGN KEY ("process_id") REFERENCES "public"."processes"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "run_removals" ADD CONSTRAINT "run_removals_run_id_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."runs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "schemas" ADD CONSTRAINT "schemas_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "node_statistics" ADD CONSTRAINT "node_statistics_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "run_statistics" ADD CONSTRAINT "run_statistics_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "step_notes" ADD CONSTRAINT "step_notes_run_id_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."runs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "logical_points" ADD CONSTRAINT "logical_points_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "logical_points" ADD CONSTRAINT "logical_points_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "task_lines" ADD CONSTRAINT "task_lines_task_id_tasks_id_fk" FOREIGN KEY ("task_id") REFERENCES "public"."tasks"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "task_tags" ADD CONSTRAINT "task_tags_task_id_tasks_id_fk" FOREIGN KEY ("task_id") REFERENCES "public"."tasks"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "task_waits" ADD CONSTRAINT "task_waits_run_id_runs_id_fk" FOREIGN KEY ("run_id") REFERENCES "public"."runs"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "task_waits" ADD CONSTRAINT "task_waits_task_id_tasks_id_fk" FOREIGN KEY ("task_id") REFERENCES "public"."tasks"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "tasks" ADD CONSTRAINT "tasks_organization_id_organizations_id_fk" FOREIGN KEY ("organization_id") REFERENCES "public"."organizations"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "tunnel_boxes" ADD CONSTRAINT "tunnel_boxes_device_id_devices_id_fk" FOREIGN KEY ("device_id") REFERENCES "public"."devices"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "broker_accounts_organization_id_index" ON "broker_accounts" USING btree ("organization_id");--> statement-breakpoint
CREATE INDEX "driver_memories_organization_id_index" ON "driver_memories" USING btree ("organization_id");--> statement-breakpoint
CREATE INDEX "message_receipts_organization_id_fingerprint_index" ON "message_receipts" USING btree ("organization_id","fingerprint");--> statement-breakpoint
CREATE INDEX "dead_letters_organization_id_id_index" ON "dead_letters" USING btree ("organization_id","id");--> statement-breakpoint
CREATE INDEX "dead_letters_device_id_index" ON "dead_letters" USING btree ("device_id");--> statement-breakpoint
CREATE INDEX "device_status_changes_device_id_id_index" ON "device_status_changes" USING btree ("device_id","id");--> statement-breakpoint
CREATE INDEX "devices_site_id_index" ON "devices" USING btree ("site_id");--> statement-breakpoint
CREATE INDEX "recent_device_events_device_id_id_index" ON "recent_device_events" USING btree ("device_id","id");--> statement-breakpoint
CREATE INDEX "repeat_windows_forget_at_index" ON "repeat_windows" USING btree ("forget_at");--> statement-breakpoint
CREATE INDEX "item_transitions_organization_id_id_index" ON "item_transitions" USING btree ("organization_id","id");--> statement-breakpoint
CREATE INDEX "item_transitions_organization_id_observation_time_index" ON "item_transitions" USING btree ("organization_id","observation_time");--> statement-breakpoint
CREATE INDEX "item_transitions_owing" ON "item_transitions" USING btree ("organization_id","id") WHERE owes_runs;--> statement-breakpoint
CREATE INDEX "item_transitions_of_zones" ON "item_transitions" USING btree ("organization_id","observation_time") WHERE kind = 'zone';--> statement-breakpoint
CREATE INDEX "item_transitions_minor" ON "item_transitions" USING btree ("observation_time") WHERE kind <> 'zone';--> statement-breakpoint
CREATE INDEX "items_organization_id_gtin_epc_index" ON "items" USING btree ("organization_id","gtin","epc");--> statement-breakpoint
CREATE INDEX "items_organization_id_zone_epc_index" ON "items" USING btree ("organization_id","zone","epc");--> statement-breakpoint
CREATE INDEX "items_organization_id_facility_id_floor_zone_index" ON "items" USING btree ("organization_id","facility_id","floor","zone");--> statement-breakpoint
CREATE INDEX "log_lines_organization_id_at_id_level_index" ON "log_lines" USING btree ("organization_id","at","id","level");--> statement-breakpoint
CREATE INDEX "log_lines_process_id_at_id_level_index" ON "log_lines" USING btree ("process_id","at","id","level");--> statement-breakpoint
CREATE INDEX "log_lines_run_id_index" ON "log_lines" USING btree ("run_id");--> statement-breakpoint
CREATE INDEX "mail_watches_poll_at_index" ON "mail_watches" USING btree ("poll_at");--> statement-breakpoint
CREATE INDEX "seen_mails_process_id_seen_at_index" ON "seen_mails" USING btree ("process_id","seen_at");--> statement-breakpoint
CREATE INDEX "model_calls_organization_id_created_at_index" ON "model_calls" USING btree ("organization_id","created_at");--> statement-breakpoint
CREATE INDEX "model_calls_run_id_step_index" ON "model_calls" USING btree ("run_id","step");--> statement-breakpoint
CREATE INDEX "held_readers_job_id_index" ON "held_readers" USING btree ("job_id");--> statement-breakpoint
CREATE INDEX "jobs_organization_id_id_index" ON "jobs" USING btree ("organization_id","id");--> statement-breakpoint
CREATE INDEX "jobs_ends_at_index" ON "jobs" USING btree ("ends_at") WHERE stopped_at is null;--> statement-breakpoint
CREATE INDEX "placed_readers_facility_id_index" ON "placed_readers" USING btree ("facility_id");--> statement-breakpoint
CREATE UNIQUE INDEX "zone_maps_one_current" ON "zone_maps" USING btree ("facility_id") WHERE is_current;--> statement-breakpoint
CREATE INDEX "retention_deferrals_process_id_rule_look_at_index" ON "retention_deferrals" USING btree ("process_id","rule","look_at");--> statement-breakpoint
CREATE INDEX "run_statistics_slot_index" ON "run_statistics" USING btree ("organization_id","minutes","starts_at");--> statement-breakpoint
CREATE INDEX "logical_points_organization_id_index" ON "logical_points" USING btree ("organization_id");--> statement-breakpoint
CREATE INDEX "task_lines_task_id_epc_index" ON "task_lines" USING btree ("task_id","epc");--> statement-breakpoint
CREATE INDEX "task_lines_task_id_gtin_index" ON "task_lines" USING btree ("task_id","gtin");--> statement-breakpoint
CREATE INDEX "task_waits_task_id_index" ON "task_waits" USING btree ("task_id");--> statement-breakpoint
CREATE INDEX "tasks_organization_id_id_index" ON "tasks" USING btree ("organization_id","id");--> statement-breakpoint
CREATE INDEX "tasks_organization_id_point_closed_at_index" ON "tasks" USING btree ("organization_id","point","closed_at");--> statement-breakpoint
CREATE INDEX "tasks_organization_id_closed_at_index" ON "tasks" USING btree ("organization_id","closed_at");--> statement-breakpoint
CREATE INDEX "tasks_open_index" ON "tasks" USING btree ("organization_id","point") WHERE status = 'open';--> statement-breakpoint
CREATE INDEX "files_undecided_index" ON "files" USING btree ("created_at") WHERE state <> 'kept';--> statement-breakpoint
CREATE INDEX "files_stored_index" ON "files" USING btree ("organization_id","name") WHERE process_id is null;--> statement-breakpoint
CREATE INDEX "files_organization_id_id_index" ON "files" USING btree ("organization_id","id");--> statement-breakpoint
CREATE INDEX "files_process_id_created_at_index" ON "files" USING btree ("process_id","created_at");--> statement-breakpoint
CREATE INDEX "files_run_id_index" ON "files" USING btree ("run_id");--> statement-breakpoint
CREATE INDEX "runs_borrowing_files_index" ON "runs" USING btree ("organization_id") WHERE files is not null and (repeats_run_id is not null or caller is not null or trigger_type = 'failure');--> statement-breakpoint
CREATE INDEX "runs_awaiting_counting_index" ON "runs" USING btree ("organization_id","id") WHERE finished_at is not null and not counted;--> statement-breakpoint
CREATE INDEX "runs_ended_badly_index" ON "runs" USING btree ("organization_id","id","status","process_id") WHERE status in ('failed', 'cancelled');--> statement-breakpoint
CREATE INDEX "files_unsettled_index" ON "files" USING btree ("created_at") WHERE run_id is null and process_id is not null;--> statement-breakpoint
CREATE POLICY "tenant" ON "bridge_commands" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "bridge_leases" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "broker_accounts" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "driver_memories" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "message_receipts" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "dashboards" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "saved_queries" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "device_traffic" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "dead_letters" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "device_definitions" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "device_event_counts" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "device_status_changes" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "devices" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "recent_device_events" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "repeat_windows" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "sites" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "item_transitions" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "items" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "log_lines" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "mail_watches" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "seen_mails" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "model_calls" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "facilities" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "floor_pictures" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "floors" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "held_readers" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "jobs" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "placed_readers" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "reader_configurations" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "recipes" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "zone_maps" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "organization_retention" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "process_retention" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "retention_cursors" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "retention_deferrals" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "run_removals" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "schemas" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "node_statistics" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "run_statistics" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "step_notes" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "logical_points" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "task_lines" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "task_tags" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "task_waits" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "tasks" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);--> statement-breakpoint
CREATE POLICY "tenant" ON "tunnel_boxes" AS PERMISSIVE FOR ALL TO public USING (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid) WITH CHECK (organization_id = nullif(current_setting('millrace.organization_id', true), '')::uuid);