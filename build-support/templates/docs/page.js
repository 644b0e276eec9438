// Starts Swagger UI on one of the service's own specs.
(() => {
  "use strict";

  // The browser alone knows the whole address, since a proxy may have stripped the start of it.
  const script = document.currentScript;
  const folder = new URL(".", script.src);
  const prefix = new URL("./" + "../".repeat(Number(script.dataset.depth)), folder).pathname.replace(/\/$/, "");

  // The query picks among the listed specs, and can name nothing else.
  const select = document.getElementById("select");
  const wanted = new URLSearchParams(location.search).get("spec");
  const option = [...select.options].find((option) => option.value === wanted) ?? select.options[0];
  if (!option) return;
  option.selected = true;
  document.title = option.dataset.title;
  // A fresh page keeps the credentials for one API from being sent to another.
  select.addEventListener("change", () => location.assign("?" + new URLSearchParams({ spec: select.value })));

  const isObject = (value) => typeof value === "object" && value !== null;
  const isElsewhere = (url) => URL.canParse(url, folder) && new URL(url, folder).origin !== location.origin;
  const prefixed = (url) => (/^\/(?!\/)/.test(url) ? prefix + url.replace(/\/$/, "") || "/" : url);

  function callThisServer(spec) {
    if (spec.swagger) {
      if (!spec.host) spec.basePath = prefixed(spec.basePath || "/");
      return;
    }
    if (!spec.servers?.length) spec.servers = [{ url: "/" }];
    const paths = Object.values({ ...spec.paths, ...spec.components?.pathItems }).filter(isObject);
    const operations = paths.flatMap((path) => Object.values({ ...path, ...path.additionalOperations }));
    for (const owner of [spec, ...paths, ...operations].filter((owner) => Array.isArray(owner?.servers))) {
      owner.servers = owner.servers.map((server) => ({ ...server, url: prefixed(server.url) }));
    }
  }

  // Swagger UI would fetch an OpenID provider's settings on every visit.
  function askForTokens(spec) {
    const schemes = spec.components?.securitySchemes ?? {};
    for (const [name, scheme] of Object.entries(schemes)) {
      if (scheme?.type === "openIdConnect" && isElsewhere(scheme.openIdConnectUrl)) {
        const description = `${scheme.description ?? ""}\n\nAn access token from <${scheme.openIdConnectUrl}>.`;
        schemes[name] = { type: "http", scheme: "bearer", description };
      }
    }
  }

  // It would fetch external examples and a description's images too.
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

  function prepare(spec) {
    if (isObject(spec)) [callThisServer, askForTokens, linkInstead].forEach((step) => step(spec));
    return spec;
  }

  const updateJsonSpec = (update) => (spec) => update(prepare(spec));
  window.ui = SwaggerUIBundle({
    dom_id: "#swagger-ui",
    url: new URL(`./${option.value}.json`, folder).href,
    oauth2RedirectUrl: new URL("oauth2-redirect.html", folder).href,
    plugins: [() => ({ statePlugins: { spec: { wrapActions: { updateJsonSpec } } } })],
    deepLinking: true,
    displayRequestDuration: true,
    queryConfigEnabled: false,
    validatorUrl: null,
  });
})();
