// The shell: the bar, the tabs, messages, and files dropped anywhere on the page.

import { h, patch } from "./dom.js";
import { icon } from "./icons.js";
import { button, empty, iconButton, notice } from "./parts.js";
import "./route-map.js";
import { act, connect, isWorking, link, setUi, state, tell, ui, upload } from "./store.js";
import { dataView } from "./views/data.js";
import { editView } from "./views/edit.js";
import { exportView } from "./views/export.js";
import { learnView } from "./views/learn.js";
import { solveView } from "./views/solve.js";
import { whatIfView } from "./views/whatif.js";

const TABS = {
  data: { title: "Data", view: dataView, standsAlone: true },
  solve: { title: "Solve", view: solveView },
  edit: { title: "Check & edit", view: editView },
  whatif: { title: "What if", view: whatIfView },
  learn: { title: "Learn", view: learnView, standsAlone: true },
  export: { title: "Take away", view: exportView },
};
const root = document.getElementById("app");
const currentTab = () => (Object.hasOwn(TABS, location.hash.slice(1)) ? location.hash.slice(1) : "data");

function bar() {
  const tabs = Object.entries(TABS).map(([key, { title }]) =>
    h("a", { href: `#${key}`, "aria-current": key === currentTab() ? "page" : null }, icon(key), h("span", title)),
  );
  const working = h(
    ".working",
    h("span.spinner"),
    "Solving",
    button("Stop", () => act("stop"), { "aria-label": "Stop the solver" }),
  );
  return h(
    "header.bar",
    h("h1", h("img", { src: new URL("icon.svg", import.meta.url).href, alt: "" }), "hvrpcr"),
    h("nav", { "aria-label": "Steps" }, tabs),
    isWorking() ? working : h(".subject", state.data?.instance?.name),
  );
}

function content() {
  const { view, standsAlone } = TABS[currentTab()];
  if (!state.data) return !link.lost && h(".empty", h("span.spinner"), h("p", "Loading"));
  if (standsAlone || state.data.instance) return view();
  const toData = h("a.button.primary", { href: "#data" }, "Go to Data");
  return state.data.reading
    ? empty("data", "The data is not read yet", "A question about your files needs an answer first.", toData)
    : empty("data", "No data yet", "Drop in your files, or pick a sample, and come back here.", toData);
}

function toast({ text, tone }) {
  return h(
    ".toast",
    { class: tone, role: tone === "bad" ? "alert" : "status" },
    h("p", text),
    iconButton("close", "Dismiss", () => tell(null)),
  );
}

let rendering = false;
function render() {
  // Removing a focused input makes it send "change", which asks for another render in the midst of this one.
  if (rendering) return queueMicrotask(render);
  rendering = true;
  try {
    document.title = [state.data?.instance?.name, TABS[currentTab()].title, "hvrpcr"].filter(Boolean).join(" · ");
    patch(root, [
      bar(),
      link.lost && h(".lost", { role: "alert" }, notice("bad", h("p", link.lost))),
      h("main", { key: currentTab(), class: currentTab() }, content()),
      link.toast && toast(link.toast),
    ]);
  } finally {
    rendering = false;
  }
}

const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
addEventListener("drop", async (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dropping");
  const files = [...event.dataTransfer.files];
  const isPlan = ({ name, role }) => role === "plan" && files.length === 1 && name === files[0].name;
  if (await upload(files))
    location.hash = state.data.files.some(isPlan) && state.data.reading?.complete ? "edit" : "data";
});
addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (event.key === "Escape" && (ui.route || ui.stop) && !ui.moving) setUi({ route: null, stop: null });
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || event.target.matches("input")) return;
  event.preventDefault();
  const direction = key === "y" || event.shiftKey ? "redo" : "undo";
  if (currentTab() === "edit" || currentTab() === "solve") act("step", { direction });
  else if (currentTab() === "data" && direction === "undo" && state.data.edits) act("undo_edit");
});
addEventListener("hashchange", () => {
  render();
  scrollTo(0, 0);
});
connect(render);
