-- Rewrites drafts and versions that use $execution.pipelineId, pipelineName or orgId, or a subprocess's passCredentials.
-- Files are read as text, since PostgreSQL's JSON functions refuse \u0000 and lone surrogates.

-- "rest" is a template or a bare expression, still escaped as JSON. Text outside blocks and in quotes stays.
CREATE FUNCTION respell_expression(rest text, is_bare boolean) RETURNS text LANGUAGE plpgsql AS $body$
DECLARE
	gap CONSTANT text := $$(?:\s|\\[nrt])*$$;
	escaped CONSTANT text := $$\\\\(?:[^\\]|\\.)$$;
	quoted CONSTANT text := format($$\\"(?:[^\\]|\\[^"\\]|%1$s)*(?:\\")?|'(?:[^'\\]|\\[^\\]|%1$s)*'?$$, escaped);
	field_read CONSTANT text := format($$^\$execution%1$s(?:\??\.%1$s\w+|(?:\?\.)?%1$s\[%1$s(?:\\"\w+\\"|'\w+')%1$s\])$$, gap);
	token CONSTANT text := format($$^(?:%s|(?:\.%s)?\$\w+|[^\\'$.{}]+|\\.|.)$$, quoted, gap);
	-- Whatever gets the whole of $execution may read the old names from it.
	as_it_was CONSTANT text := 'merge($execution, {pipelineId: $execution.processId, pipelineName: $execution.processName, orgId: $execution.organizationId})';
	-- Null outside a block.
	open_braces integer := CASE WHEN is_bare THEN 1 END;
	done text := '';
	piece text;
BEGIN
	WHILE strpos(rest, '$execution') > 0 LOOP
		IF open_braces IS NULL THEN
			EXIT WHEN strpos(rest, '{{') = 0;
			piece := left(rest, strpos(rest, '{{') + 1);
			open_braces := 0;
			done := done || piece;
		ELSIF open_braces <= 0 AND left(rest, 2) = '}}' THEN
			piece := '}}';
			open_braces := NULL;
			done := done || piece;
		ELSIF rest ~ field_read THEN
			piece := substring(rest FROM field_read);
			done := done || replace(replace(replace(piece, 'pipelineId', 'processId'), 'pipelineName', 'processName'), 'orgId', 'organizationId');
		ELSE
			piece := substring(rest FROM token);
			open_braces := open_braces + (piece = '{')::integer - (piece = '}')::integer;
			done := done || CASE piece WHEN '$execution' THEN as_it_was ELSE piece END;
		END IF;
		rest := substr(rest, length(piece) + 1);
	END LOOP;
	RETURN done || rest;
END $body$;
--> statement-breakpoint
CREATE FUNCTION respell_file(file text) RETURNS text LANGUAGE plpgsql AS $body$
DECLARE
	-- The key of each open object, and '[' for each open list.
	path text[] := '{}';
	done text[] := '{}';
	drops_comma boolean := false;
	token text;
	place text;
BEGIN
	FOR token IN
		SELECT parts[1] FROM regexp_matches(file, $$("passCredentials":(?:true|false)|"(?:[^"\\]|\\.)*":?|[][{},]|[^][{},"]+)$$, 'g') AS parts
	LOOP
		IF token IN ('{', '[') THEN
			path := path || token;
		ELSIF token IN ('}', ']') THEN
			path := path[:cardinality(path) - 1];
		ELSIF token LIKE '"%":' THEN
			path[cardinality(path)] := btrim(token, '":');
		ELSIF token LIKE '"passCredentials":%' AND path[:3] = '{nodes,[,config}' AND cardinality(path) = 4 THEN
			drops_comma := done[cardinality(done)] <> ',';
			IF NOT drops_comma THEN done[cardinality(done)] := ''; END IF;
			CONTINUE;
		ELSIF strpos(token, '$execution') > 0 AND path[:3] = '{nodes,[,config}' THEN
			place := array_to_string(path, '.');
			-- A rule may leave out its braces, and so may a call where a field's name is asked for.
			token := respell_expression(token,
				place ~ '\.when(\.(all|any)\.\[)*$' AND token !~ $$^"(\s|\\[nrt])*\{\{$$
				OR place ~ '\.(key|referenceKey|repeatKey|field|from|value)$' AND token ~ '^"[a-z]\w*\(.*\)"$' AND strpos(token, '{{') = 0);
		END IF;
		IF NOT (drops_comma AND token = ',') THEN done := done || token; END IF;
		drops_comma := false;
	END LOOP;
	RETURN array_to_string(done, '');
END $body$;
--> statement-breakpoint
UPDATE "processes" SET "draft" = respell_file("draft"), "draft_revision" = "draft_revision" + 1
WHERE CASE WHEN "draft" ~ '\$execution|passCredentials' THEN respell_file("draft") <> "draft" END;
--> statement-breakpoint
ALTER TABLE "process_versions" DISABLE TRIGGER immutable;
--> statement-breakpoint
UPDATE "process_versions" SET "file" = respell_file("file") WHERE "file" ~ '\$execution|passCredentials';
--> statement-breakpoint
ALTER TABLE "process_versions" ENABLE TRIGGER immutable;
--> statement-breakpoint
DROP FUNCTION respell_file, respell_expression;
