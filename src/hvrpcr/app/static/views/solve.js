// Solve: watch the plan, the cost and the bound improve; and when there is no plan, why.

import { h } from "../dom.js";
import { icon } from "../icons.js";
import {
  button,
  card,
  failure,
  keyFigures,
  labelled,
  list,
  menu,
  noteList,
  notice,
  stopButton,
  timeLimit,
  verdictBanner,
  violationList,
  withMap,
} from "../parts.js";
import { act, isWorking, setUi, state, ui } from "../store.js";
import { progressChart } from "./chart.js";

const METHODS = {
  auto: ["Automatic", "Searches for a good plan, then works on a proof."],
  search: ["Search", "Spends all the time on the plan, and gives no bound."],
  exact: ["Exact", "Spends most of the time on a proof."],
  milp: ["The paper's MILP", "Equations (1) to (8), for about 25 customers."],
  sweep: ["The paper's sweep", "Instant, but it may break the minimum load."],
  split: ["Sweep and split", "The best cut of the sweep's order that keeps every rule."],
};

export function solveView() {
  const { plan, data } = state;
  const run = state.run && !state.run.outdated && (state.run.running || state.run.purpose === "solve") && state.run;
  const withoutPlan = run && !run.running && run.verdict && !run.hasPlan;
  return withMap(
    h("route-map", { drawing: (!withoutPlan && plan.map) || data.map }),
    controls(),
    run ? outcome(run) : introduction(),
  );
}

function controls() {
  const { methods } = state.data.instance;
  const method = methods.includes(ui.method) ? ui.method : "auto";
  const [seconds, limit] = timeLimit("solveSeconds", 30);
  const choices = Object.keys(METHODS)
    .filter((name) => methods.includes(name))
    .map((name) => [name, METHODS[name][0]]);
  const start = () => act("solve", { request: { method, time_limit: seconds } });
  return card(
    "Find a plan",
    [],
    h(
      ".controls",
      labelled(
        "Method",
        menu(choices, method, (method) => setUi({ method }), { disabled: isWorking() }),
      ),
      limit,
      state.run?.running
        ? stopButton("Stop and keep")
        : button("Solve", start, { sign: "solve", class: "primary", disabled: isWorking() }),
    ),
    h("p.hint", METHODS[method][1]),
  );
}

function introduction() {
  const { verdict, origin } = state.plan;
  if (!verdict)
    return h(
      "p.aside",
      "The plan appears on the map as soon as there is one. You can stop at any time, and keep the best.",
    );
  return card(
    "The present plan",
    [h("span.hint", origin)],
    verdictBanner(verdict),
    h("p.hint", "Solving replaces it, and Undo brings it back."),
  );
}

export function runStatus({ notice: words, time_limit, hasPlan, foundBetter, verdict }) {
  const doing =
    words ??
    (foundBetter
      ? `Found a plan that costs ${verdict.cost}; still looking`
      : hasPlan
        ? "Looking for a better plan and a higher bound"
        : "Looking for a first plan");
  return notice(
    "busy",
    h("p", doing),
    h(
      ".timer",
      h("progress", { max: time_limit, value: state.seconds, "aria-label": "Time used" }),
      `${Math.floor(state.seconds)} of ${time_limit} s`,
    ),
  );
}

function outcome(run) {
  const { running, verdict, error, hasPlan, points } = run;
  const settled = !running && verdict;
  return card(
    "Result",
    [settled && h("span.hint", `${state.seconds.toFixed(1)} s`)],
    running && runStatus(run),
    failure(error),
    settled && verdictBanner(verdict),
    !running && !verdict && !error && notice("unsure", h("p", "Stopped before anything was found.")),
    verdict && (hasPlan || running) && keyFigures(verdict),
    settled && violationList(verdict),
    (hasPlan || running) && progressChart(points, state.seconds),
    settled && (hasPlan ? noteList("run-notes", verdict.notes) : whyNoPlan(run)),
    settled &&
      hasPlan &&
      h(
        ".actions.onward",
        h("a.button", { href: "#edit" }, icon("edit"), "See the routes"),
        h("a.button", { href: "#export" }, icon("export"), "Take it away"),
      ),
  );
}

export function whyNoPlan({ verdict, remedies }) {
  const remedy = (message, index) =>
    h(
      "li",
      h("p", message),
      button("Apply and solve", () => act("remedy", { index }), { class: "primary" }),
    );
  return h(
    ".stack",
    verdict.notes.length > 0 && h("div", h("h3", "Notes"), list(verdict.notes)),
    remedies.length > 0 && h("div", h("h3", "What would help"), h("ul.remedies", remedies.map(remedy))),
  );
}
