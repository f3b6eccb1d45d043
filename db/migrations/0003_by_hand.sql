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
