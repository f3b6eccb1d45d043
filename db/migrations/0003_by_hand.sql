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
--> statement-breakpoint
-- PostgreSQL's JSON refuses \u0000 and lone surrogates. Escaped backslashes are respelled first, so that none passes for one.
CREATE FUNCTION readable_json(written text) RETURNS json LANGUAGE sql IMMUTABLE AS $$
	SELECT regexp_replace(replace(written, '\\', '\u005c'), '\\u(0000|d[89a-f][0-9a-f]{2})', '\\ufffd', 'g')::json
$$;
--> statement-breakpoint
-- A loop or a try that fails only passes on the error of a step inside it, which has its own line.
CREATE FUNCTION lines_of_step(step public.steps, known integer) RETURNS TABLE ("at" timestamptz, level integer, message text) LANGUAGE sql STABLE AS $$
	SELECT to_timestamp((line ->> 'at')::float8 / 1000),
		array_position('{trace,debug,info,warn,error,critical}', line ->> 'level') - 1, line ->> 'message'
	FROM json_array_elements(public.readable_json(step.logs)) WITH ORDINALITY AS lines (line, place) WHERE place > known
	UNION ALL
	SELECT step.finished_at, 4, concat(failure ->> 'code', ': ', failure ->> 'message')
	FROM public.readable_json(step.error) AS failure WHERE step.status = 'failed' AND failure ->> 'node' = step.node
$$;
--> statement-breakpoint
-- A retry begins with copies of the earlier run's steps, whose lines are not written a second time.
-- The plan is kept, so it must not be one that suits only small tables.
CREATE FUNCTION write_log_lines() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
	INSERT INTO public.log_lines (organization_id, process_id, version_id, run_id, node, path, "at", level, message)
	SELECT run.organization_id, run.process_id, run.version_id, run.id, NEW.node, NEW.path, line.*
	FROM public.runs run, public.lines_of_step(NEW, coalesce(json_array_length(public.readable_json(OLD.logs)), 0)) line
	WHERE run.id = NEW.run_id AND NOT (run.is_retry AND NEW.finished_at IS NOT NULL AND EXISTS (
		SELECT FROM public.steps WHERE (run_id, node, path, finished_at) = (run.repeats_run_id, NEW.node, NEW.path, NEW.finished_at)));
	RETURN NULL;
END $$;
--> statement-breakpoint
CREATE TRIGGER log_lines_of_new_step AFTER INSERT ON "steps" FOR EACH ROW WHEN (NEW.logs IS NOT NULL OR NEW.status = 'failed') EXECUTE FUNCTION write_log_lines();
--> statement-breakpoint
CREATE TRIGGER log_lines_of_open_step AFTER UPDATE ON "steps" FOR EACH ROW WHEN (OLD.finished_at IS NULL AND (NEW.logs IS NOT NULL OR NEW.status = 'failed')) EXECUTE FUNCTION write_log_lines();
--> statement-breakpoint
INSERT INTO "log_lines" (organization_id, process_id, version_id, run_id, node, path, "at", level, message)
SELECT run.organization_id, run.process_id, run.version_id, run.id, step.node, step.path, line.*
FROM "steps" step JOIN "runs" run ON run.id = step.run_id, lines_of_step(step, 0) line
WHERE (step.logs IS NOT NULL OR step.status = 'failed') AND NOT (run.is_retry AND EXISTS (
	SELECT FROM "steps" WHERE (run_id, node, path, finished_at) = (run.repeats_run_id, step.node, step.path, step.finished_at)));
