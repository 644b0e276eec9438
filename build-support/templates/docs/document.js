// Edits the page's copy of a spec before Swagger UI reads it. The served document stays as it is.

const isObject = (value) => typeof value === "object" && value !== null;
const values = (holder) => Object.values(holder ?? {}).filter(isObject);
const isPath = (url) => /^\/(?!\/)/.test(url);
const isRelative = (url) => typeof url === "string" && !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(url);

/** `prefix` is what stands before the service's own paths in the browser's address, such as "/shop". */
export function prepare(spec, prefix) {
  if (!isObject(spec)) return spec;
  // The OAuth addresses are relative to the server as it was before the prefix.
  prefixOAuth(spec, prefix);
  prefixServers(spec, prefix);
  askForTokens(spec);
  markFiles(spec);
  linkInstead(spec);
  return spec;
}

const pathItems = (spec) => values({ ...spec.paths, ...spec.components?.pathItems });
const operations = (spec) => pathItems(spec).flatMap((path) => values({ ...path, ...path.additionalOperations }));

function prefixServers(spec, prefix) {
  const prefixed = (url) => (isPath(url) ? prefix + url.replace(/\/$/, "") || "/" : url);
  if (spec.swagger) {
    if (!spec.host) spec.basePath = prefixed(spec.basePath || "/");
    return;
  }
  if (!spec.servers?.length) spec.servers = [{ url: "/" }];
  for (const owner of [spec, ...pathItems(spec), ...operations(spec)].filter((it) => Array.isArray(it.servers))) {
    owner.servers = owner.servers.map((server) => ({ ...server, url: prefixed(server.url) }));
  }
}

// A `tokenUrl` of "/token" is a route of this service, so it needs the prefix as the operations do.
function prefixOAuth(spec, prefix) {
  const server = spec.host ? `//${spec.host}` : (spec.servers?.[0]?.url ?? "/");
  if (!isPath(server)) return;
  const schemes = values(spec.securityDefinitions ?? spec.components?.securitySchemes);
  for (const holder of schemes.flatMap((scheme) => [scheme, ...values(scheme.flows)])) {
    for (const key of ["authorizationUrl", "tokenUrl", "refreshUrl", "openIdConnectUrl"]) {
      if (!isRelative(holder[key])) continue;
      const { pathname, search } = new URL(holder[key], location.origin + server);
      holder[key] = location.origin + prefix + pathname + search;
    }
  }
}

// Swagger UI would fetch an OpenID provider's settings on every visit.
function askForTokens(spec) {
  const isElsewhere = (url) => URL.canParse(url, location) && new URL(url, location).origin !== location.origin;
  const schemes = spec.components?.securitySchemes ?? {};
  for (const [name, scheme] of Object.entries(schemes)) {
    if (scheme?.type === "openIdConnect" && isElsewhere(scheme.openIdConnectUrl)) {
      const description = `${scheme.description ?? ""}\n\nAn access token from <${scheme.openIdConnectUrl}>.`;
      schemes[name] = { type: "http", scheme: "bearer", description };
    }
  }
}

// Swagger UI has a file picker for `{type: string, format: binary}`. OpenAPI has more ways to write a file, such as
// `{}` or `{contentMediaType: image/png}` for a part in 3.1, and `application/pdf: {}` for a body. This rewrites them.
function markFiles(spec) {
  const emptyPartIsFile = !String(spec.openapi).startsWith("3.0");
  for (const operation of operations(spec)) {
    const content = linked(spec, operation.requestBody).find((body) => body.content)?.content;
    for (const [type, written] of Object.entries(content ?? {})) {
      const media = linked(spec, written).at(-1);
      if (!media) continue;
      const isMultipart = type.startsWith("multipart/");
      if (isMultipart || type.startsWith("application/x-www-form-urlencoded")) {
        for (const object of linked(spec, media.schema).filter((schema) => schema.properties)) {
          // Without a type, the entire form would be one text box.
          object.type ??= "object";
          for (const [name, part] of Object.entries(object.properties)) {
            const mayBeEmpty = isMultipart && emptyPartIsFile && !isText(media.encoding?.[name]?.contentType);
            object.properties[name] =
              asFile(spec, part, mayBeEmpty) ?? asFiles(spec, part, mayBeEmpty) ?? asBase64(spec, part) ?? part;
          }
        }
      } else if (!isText(type)) {
        media.schema = asFile(spec, media.schema ?? {}, true) ?? media.schema;
      }
    }
  }
}

const isText = (type) => /^text\/|(json|jsonl|json-seq|xml|yaml|jwt)\s*(;|$)/i.test(type ?? "");

/** `node`, and all that it stands for through `$ref`, `allOf`, and "X or null". */
function linked(spec, node) {
  const found = new Set([node].filter(isObject));
  for (const next of found) {
    const branches = values(next.oneOf ?? next.anyOf).filter((branch) => branch.type !== "null");
    const links = [target(spec, next.$ref), ...values(next.allOf), branches.length === 1 && branches[0]];
    links.filter(isObject).forEach((link) => found.add(link));
  }
  return [...found];
}

function target(spec, reference) {
  if (typeof reference !== "string" || !reference.startsWith("#/")) return undefined;
  // This decodes percent escapes, and unlike `decodeURIComponent` it leaves a stray "%" alone.
  const pointer = new URLSearchParams("to=" + reference.slice(2).replace(/[+&]/g, encodeURIComponent)).get("to");
  return pointer.split("/").reduce((node, key) => node?.[key.replaceAll("~1", "/").replaceAll("~0", "~")], spec);
}

/** The keywords of `schema` and of what it links to. The nearest wins. */
const merged = (spec, schema) => Object.assign({}, ...linked(spec, schema).reverse());

/** `schema` as Swagger UI writes a file, if it is one. `mayBeEmpty` says whether a schema with no rule is one. */
function asFile(spec, schema, mayBeEmpty) {
  const all = merged(spec, schema);
  const isNote = (key) => /^(\$ref|\$comment|allOf|title|description|deprecated|examples?|\w+Only|x-.*)$/.test(key);
  const isFile =
    all.format === "binary" ||
    all.contentEncoding === "binary" ||
    (all.contentMediaType && !all.contentEncoding && !isText(all.contentMediaType)) ||
    (mayBeEmpty && schema !== false && Object.keys(all).every(isNote));
  return isFile ? { ...notes(all), type: "string", format: "binary" } : undefined;
}

function asFiles(spec, schema, mayBeEmpty) {
  const all = merged(spec, schema);
  const items = all.items === undefined ? undefined : asFile(spec, all.items, mayBeEmpty);
  return items && { ...notes(all), type: "array", items };
}

// Swagger UI has a picker for base64 too, but sends the file's bytes unencoded. So this gives it a text box.
function asBase64(spec, schema) {
  const { format, contentEncoding, example, examples, ...all } = merged(spec, schema);
  const isBase64 = format === "byte" || contentEncoding === "base64";
  return isBase64 ? { ...notes(all), type: "string", format: "base64", example: example ?? examples?.[0] ?? "" } : undefined;
}

const notes = (schema) =>
  Object.fromEntries(Object.entries(schema).filter(([key]) => /^(description|deprecated|readOnly|m..Items)$/.test(key)));

// Swagger UI would fetch external examples and a description's images.
function linkInstead(node) {
  for (const [key, child] of Object.entries(node)) {
    if (key === "description" && typeof child === "string") {
      node[key] = child.replace(/!\[([^[\]]*)\](?=\((https?:)?\/\/)/g, (_, text) => `[${text || "image"}]`);
    }
    if (!isObject(child)) continue;
    for (const example of key === "examples" && !Array.isArray(child) ? Object.values(child) : []) {
      if (typeof example?.externalValue === "string") {
        example.description = `${example.description ?? ""}\n\n<${example.externalValue}>`;
        delete example.externalValue;
      }
    }
    linkInstead(child);
  }
}
