-- A sample for people to watch is not worth a flush to disk.
ALTER TABLE "recent_device_events" SET UNLOGGED;
--> statement-breakpoint
-- Device events are routed from memory. These tell every role of a change, whichever code makes it.
CREATE FUNCTION announce_device_routes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	PERFORM pg_notify('millrace_device_routes', coalesce(NEW.organization_id, OLD.organization_id)::text);
	RETURN NULL;
END $$;
--> statement-breakpoint
CREATE TRIGGER device_routes AFTER UPDATE OF "published_version_id", "paused" OR DELETE ON "processes" FOR EACH ROW EXECUTE FUNCTION announce_device_routes();
--> statement-breakpoint
CREATE TRIGGER device_routes AFTER INSERT OR UPDATE OF "name", "site_id" OR DELETE ON "devices" FOR EACH ROW EXECUTE FUNCTION announce_device_routes();
--> statement-breakpoint
CREATE TRIGGER device_routes AFTER UPDATE ON "device_definitions" FOR EACH ROW EXECUTE FUNCTION announce_device_routes();
--> statement-breakpoint
-- Items are tracked from memory, by a plan that is made of these tables.
CREATE FUNCTION announce_tracking_plan() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	PERFORM pg_notify('millrace_tracking_plan', coalesce(NEW.organization_id, OLD.organization_id)::text);
	RETURN NULL;
END $$;
--> statement-breakpoint
CREATE TRIGGER tracking_plan AFTER INSERT OR UPDATE OR DELETE ON "jobs" FOR EACH ROW EXECUTE FUNCTION announce_tracking_plan();
--> statement-breakpoint
CREATE TRIGGER tracking_plan AFTER DELETE ON "held_readers" FOR EACH ROW EXECUTE FUNCTION announce_tracking_plan();
--> statement-breakpoint
CREATE TRIGGER tracking_plan AFTER UPDATE ON "placed_readers" FOR EACH ROW EXECUTE FUNCTION announce_tracking_plan();
--> statement-breakpoint
CREATE TRIGGER tracking_plan AFTER INSERT OR UPDATE OR DELETE ON "zone_maps" FOR EACH ROW EXECUTE FUNCTION announce_tracking_plan();
--> statement-breakpoint
CREATE TRIGGER tracking_plan AFTER UPDATE OF "name" ON "facilities" FOR EACH ROW EXECUTE FUNCTION announce_tracking_plan();
--> statement-breakpoint
CREATE TRIGGER tracking_plan AFTER UPDATE OF "name" ON "floors" FOR EACH ROW EXECUTE FUNCTION announce_tracking_plan();
--> statement-breakpoint
CREATE TRIGGER tracking_plan AFTER UPDATE OF "name" ON "devices" FOR EACH ROW EXECUTE FUNCTION announce_tracking_plan();
--> statement-breakpoint
-- The bridge keeps in memory which readers have open tasks, so that other reads cost no query.
CREATE FUNCTION announce_open_tasks() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	PERFORM pg_notify('millrace_open_tasks', coalesce(NEW.organization_id, OLD.organization_id)::text);
	RETURN NULL;
END $$;
--> statement-breakpoint
CREATE TRIGGER open_tasks AFTER INSERT OR UPDATE OF "status", "expected" ON "tasks" FOR EACH ROW EXECUTE FUNCTION announce_open_tasks();
--> statement-breakpoint
CREATE TRIGGER open_tasks AFTER INSERT OR UPDATE OR DELETE ON "logical_points" FOR EACH ROW EXECUTE FUNCTION announce_open_tasks();
