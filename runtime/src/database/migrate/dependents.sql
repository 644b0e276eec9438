-- PostgreSQL refuses to change the type of a column that a view or a trigger uses. For the columns in $1, a JSON array
-- of [table, column], this gives each such view and trigger: the statement that drops it, and a JSON array of those that
-- make it again. A view comes after the views that it reads.
--
-- One with anything that these statements would not bring back is not listed, so PostgreSQL's own refusal stands.
WITH RECURSIVE direct AS (
    SELECT d.classid, d.objid
    FROM json_array_elements($1::text::json) AS retyped
    JOIN pg_attribute a ON a.attrelid = to_regclass(quote_ident(retyped ->> 0)) AND a.attname = retyped ->> 1
    JOIN pg_depend d ON d.refclassid = 'pg_class'::regclass AND d.refobjid = a.attrelid AND d.refobjsubid = a.attnum
), readers (oid, depth) AS (
    SELECT r.ev_class, 1 FROM direct JOIN pg_rewrite r ON classid = 'pg_rewrite'::regclass AND r.oid = objid
    UNION
    SELECT r.ev_class, depth + 1 FROM readers
    JOIN pg_depend d ON d.refclassid = 'pg_class'::regclass AND d.refobjid = readers.oid
    JOIN pg_rewrite r ON d.classid = 'pg_rewrite'::regclass AND r.oid = d.objid AND r.ev_class <> readers.oid
    WHERE depth < 100
), roles (oid, name) AS (
    SELECT oid, quote_ident(rolname) FROM pg_roles UNION ALL SELECT 0, 'PUBLIC'
), found (depth, removal, restoration) AS (
    SELECT (SELECT max(depth) FROM readers WHERE readers.oid = v.oid), format('DROP VIEW %s', v.oid::regclass),
        ARRAY[
            format('CREATE VIEW %I.%I%s AS%s', n.nspname, v.relname,
                ' WITH (' || array_to_string(v.reloptions, ', ') || ')', rtrim(pg_get_viewdef(v.oid), ';')),
            format('ALTER VIEW %s OWNER TO %s', v.oid::regclass, v.relowner::regrole)
        ]
        -- Default privileges apply to the new view, though the old one may not have had them.
        || ARRAY(
            SELECT DISTINCT format('REVOKE ALL ON %s FROM %s', v.oid::regclass, roles.name)
            FROM pg_default_acl, aclexplode(defaclacl) acl JOIN roles ON roles.oid = acl.grantee
            WHERE defaclobjtype = 'r' AND acl.grantee <> v.relowner
        ) || ARRAY(
            SELECT format('GRANT %s%s ON %s TO %s%s', privilege_type, ' (' || quote_ident(attname) || ')',
                v.oid::regclass, roles.name, CASE WHEN is_grantable THEN ' WITH GRANT OPTION' END)
            FROM (SELECT NULL::name, v.relacl UNION ALL SELECT attname, attacl FROM pg_attribute WHERE attrelid = v.oid)
                AS lists (attname, list), aclexplode(list) acl JOIN roles ON roles.oid = acl.grantee
            WHERE acl.grantee <> v.relowner
        ) || ARRAY(
            SELECT format('COMMENT ON %s %s%s IS %L', CASE objsubid WHEN 0 THEN 'VIEW' ELSE 'COLUMN' END,
                v.oid::regclass, '.' || quote_ident(attname), description)
            FROM pg_description LEFT JOIN pg_attribute ON attrelid = objoid AND attnum = objsubid
            WHERE classoid = 'pg_class'::regclass AND objoid = v.oid
        ) || ARRAY(SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE tgrelid = v.oid)
    FROM pg_class v JOIN pg_namespace n ON n.oid = v.relnamespace
    WHERE v.oid IN (SELECT oid FROM readers) AND v.relkind = 'v'
        AND NOT EXISTS (SELECT FROM pg_rewrite WHERE ev_class = v.oid AND rulename <> '_RETURN')
        AND NOT EXISTS (SELECT FROM pg_attrdef WHERE adrelid = v.oid)
    UNION ALL
    SELECT 0, format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass), ARRAY[pg_get_triggerdef(t.oid)]
    FROM pg_trigger t
    WHERE t.oid IN (SELECT objid FROM direct WHERE classid = 'pg_trigger'::regclass)
        AND tgenabled = 'O' AND obj_description(t.oid, 'pg_trigger') IS NULL
)
SELECT removal, to_json(restoration) FROM found ORDER BY depth, removal
