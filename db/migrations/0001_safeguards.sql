CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	RAISE EXCEPTION 'Rows of % cannot be changed.', TG_TABLE_NAME;
END $$;
--> statement-breakpoint
CREATE TRIGGER immutable BEFORE UPDATE ON "process_versions" FOR EACH ROW EXECUTE FUNCTION refuse_change();
--> statement-breakpoint
-- Heartbeats mean nothing after a crash, and are written too often to be worth a flush to disk.
ALTER TABLE "worker_heartbeats" SET UNLOGGED;
--> statement-breakpoint
CREATE TRIGGER immutable BEFORE UPDATE ON "audit_events" FOR EACH ROW EXECUTE FUNCTION refuse_change();
--> statement-breakpoint
CREATE FUNCTION refuse_while_organization_exists() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	IF EXISTS (SELECT FROM public.organizations WHERE id = OLD.organization_id) THEN
		RAISE EXCEPTION 'Rows of % go only with their organization.', TG_TABLE_NAME;
	END IF;
	RETURN OLD;
END $$;
--> statement-breakpoint
CREATE TRIGGER permanent BEFORE DELETE ON "audit_events" FOR EACH ROW EXECUTE FUNCTION refuse_while_organization_exists();
