// Keeps the page in step with the files. The server adds the call, with the versions that the page starts from.
((shown) => {
  "use strict";

  const MOST_SHOWN = 100;
  const address = new URL("preview/state", document.currentScript.src);

  // The page's content security policy forbids style attributes, but not the object model.
  function element(tag, text, style) {
    const made = document.createElement(tag);
    made.textContent = text;
    Object.assign(made.style, style);
    return made;
  }

  const panel = element("details", "", {
    position: "sticky", top: 0, zIndex: 100, maxHeight: "60vh", overflow: "auto", padding: "8px 20px",
    color: "#222", font: "14px sans-serif", borderBottom: "1px solid #999",
  });
  panel.id = "diagnostics";
  panel.hidden = true;
  document.body.prepend(panel);

  const count = (list, noun) => `${list.length} ${noun}${list.length === 1 ? "" : "s"}`;

  function display(heading, entries, isError) {
    panel.hidden = !heading;
    panel.open = isError;
    panel.style.background = isError ? "#fde8e8" : "#fff8dc";
    panel.replaceChildren(
      element("summary", heading, { cursor: "pointer", fontWeight: "bold" }),
      ...entries.slice(0, MOST_SHOWN).map((entry) => element("pre", entry.rendered, { font: "13px monospace" })),
    );
  }

  function update({ versions, diagnostics }) {
    if (versions.page !== shown.page) return location.reload();
    // Loading only the document keeps the scroll position and the open operations.
    if (versions.documents !== shown.documents) window.ui?.specActions.download();
    shown = versions;
    const errors = diagnostics.filter((entry) => entry.severity === "error");
    const warnings = diagnostics.filter((entry) => entry.severity !== "error");
    const heading = diagnostics.length ? `${count(errors, "error")}, ${count(warnings, "warning")}` : "";
    display(heading, [...errors, ...warnings], errors.length > 0);
  }

  let last;
  async function poll() {
    const state = await fetch(address).then((response) => response.text()).catch(() => null);
    if (state !== last) {
      if (state === null) display("The preview has stopped.", [], true);
      else update(JSON.parse(state));
    }
    last = state;
    setTimeout(poll, state === null ? 2000 : 300);
  }
  poll();
})
