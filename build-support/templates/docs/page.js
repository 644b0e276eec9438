// Starts Swagger UI on one of the service's own specs.

import { prepare } from "./document.js";
import { callsPlugin } from "./calls.js";

// The browser alone knows the entire address, since a proxy may have stripped the start of it. If this script is at
// /shop/swagger/page.js and the docs are one segment deep, the service's own paths start after the prefix /shop.
const folder = new URL(".", import.meta.url);
const depth = Number(document.querySelector("script[data-depth]").dataset.depth);
const prefix = new URL("./" + "../".repeat(depth), folder).pathname.replace(/\/$/, "");

// The query picks among the listed specs, and can name nothing else.
const select = document.getElementById("select");
const wanted = new URLSearchParams(location.search).get("spec");
const option = [...select.options].find((option) => option.value === wanted) ?? select.options[0];

if (option) {
  option.selected = true;
  document.title = option.dataset.title;
  // A fresh page keeps the credentials for one API from being sent to another.
  select.addEventListener("change", () => location.assign("?" + new URLSearchParams({ spec: select.value })));

  const updateJsonSpec = (update) => (spec) => update(prepare(spec, prefix));
  window.ui = SwaggerUIBundle({
    dom_id: "#swagger-ui",
    url: new URL(`./${option.value}.json`, folder).href,
    oauth2RedirectUrl: new URL("oauth2-redirect.html", folder).href,
    plugins: [() => ({ statePlugins: { spec: { wrapActions: { updateJsonSpec } } } }), callsPlugin],
    deepLinking: true,
    displayRequestDuration: true,
    queryConfigEnabled: false,
    validatorUrl: null,
  });
  window.ui.initOAuth({ usePkceWithAuthorizationCodeGrant: true });
}
