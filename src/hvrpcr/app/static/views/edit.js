// Check and edit: the verdict on a plan, its gap, and changing it by hand or by the solver.

import { h } from "../dom.js";
import {
  button,
  card,
  counted,
  empty,
  folded,
  failure,
  filePicker,
  iconButton,
  keyFigures,
  list,
  noteList,
  notice,
  stopButton,
  timeLimit,
  verdictBanner,
  violationList,
  withMap,
} from "../parts.js";
import { act, isWorking, state, ui } from "../store.js";
import { questionsCard } from "./questions.js";
import { routesCard } from "./routes.js";
import { runStatus, whyNoPlan } from "./solve.js";
import { grab, moveBar, reveal, select, selectedStop, stopOf } from "./stops.js";

const CHANGES_IN_SIGHT = 6;

const loadPlan = (words, style) => filePicker(words, { role: "plan", style });

export function editView() {
  const { plan, run, data } = state;
  if (!plan.verdict) {
    return h(
      ".narrow",
      questionsCard(data.reading),
      empty(
        "edit",
        "No plan yet",
        "Load your own to see what it breaks and how far from the best it is, or have one found.",
        loadPlan("Load a plan", "primary"),
        h("a.button", { href: "#solve" }, "Go to Solve"),
        plan.canRedo
          ? button("Redo", () => act("step", { direction: "redo" }), { sign: "redo" })
          : button("Plan by hand", () => act("plan_by_hand")),
      ),
    );
  }
  if (plan.proposal && !run?.running) return proposalView(plan);
  const stop = selectedStop();
  const map = h("route-map", {
    drawing: plan.map,
    selected: ui.route,
    pointed: stop && plan.ids.indexOf(stop.customer),
    ongrab: grabOnMap,
    onclick: clickOnMap,
  });
  return withMap(
    [h(".over-map", verdictBanner(plan.verdict), history(plan)), map],
    questionsCard(data.reading, "Until then, the plan shown is the earlier one."),
    verdictCard(plan),
    routesCard(),
    summaryCards(plan),
    stop && !run?.running && moveBar(stop),
  );
}

function history({ canUndo, canRedo }) {
  const step = (direction, title, possible) =>
    iconButton(direction, title, () => act("step", { direction }), {
      disabled: !possible || Boolean(state.run?.running),
    });
  return h(".history", step("undo", "Undo", canUndo), step("redo", "Redo", canRedo));
}

function customerAt(event, map) {
  const node = map.nodeAt(event, event.pointerType === "touch" ? 18 : 10);
  // Where dots lie too thick to aim between them, a press pans the map.
  const aimable = map.places.points.length / map.view.zoom ** 2 < 400 || state.plan.ids[node] === ui.stop?.customer;
  return node >= 0 && !map.places.depots.includes(node) && { stop: stopOf(state.plan.ids[node]), aimable };
}

function choose(stop) {
  select(stop.source, stop);
  reveal(false);
}

function grabOnMap(event, map) {
  const { stop, aimable } = customerAt(event, map);
  if (!aimable || !event.isPrimary || state.run?.running) return false;
  grab(event, stop, () => choose(stop));
  return true;
}

function clickOnMap(event) {
  if (!event.target.closest("svg.map")) return;
  const { stop } = customerAt(event, event.currentTarget.map);
  if (stop) return choose(stop);
  const number = Number(event.target.closest(".route")?.dataset.route);
  select(number && number !== ui.route ? number - 1 : null);
  reveal(false);
}

function verdictCard({ verdict, origin }) {
  const { run } = state;
  const [seconds, limit] = timeLimit("improveSeconds", 10);
  const start = (purpose) => () => act("solve", { request: { purpose, time_limit: seconds } });
  const disabled = isWorking() || verdict.status === "optimal";
  const pointOut = ({ route, customer }) => {
    const stop = customer && (route ? { customer, source: route - 1 } : stopOf(customer));
    select(route ? route - 1 : null, stop);
    reveal(true);
  };
  const ours = run && run.purpose !== "solve" && !run.running && !run.outdated;
  return card(
    "This plan",
    [h("span.hint", origin), loadPlan("Load a plan")],
    keyFigures(verdict),
    violationList(verdict, pointOut),
    run?.running && runStatus(run),
    ours && failure(run.error),
    ours && run.verdict && !run.hasPlan && [verdictBanner(run.verdict), whyNoPlan(run)],
    ours &&
      run.purpose === "improve" &&
      run.hasPlan &&
      !run.foundBetter &&
      verdict.status !== "optimal" &&
      notice("fine", h("p", "No better plan was found in that time.")),
    h(
      ".controls",
      limit,
      run?.running
        ? stopButton()
        : [
            button("Find the gap", start("gap"), { disabled }),
            button("Improve this plan", start("improve"), { disabled, class: "primary" }),
          ],
    ),
    noteList("plan-notes", verdict.notes),
  );
}

function textTable({ header, rows, words }) {
  const line = (tag, cells) =>
    h(
      "tr",
      cells.map((cell, index) => h(tag, { class: !words.includes(header[index]) && "figure" }, cell)),
    );
  return h(
    ".scrolls",
    h(
      "table.plain",
      h("thead", line("th", header)),
      h(
        "tbody",
        rows.map((row) => line("td", row)),
      ),
    ),
  );
}

function summaryCards({ fleet, timeline }) {
  const onclick = ({ target }) =>
    target.closest("[data-route]") && select(target.closest("[data-route]").dataset.route - 1);
  return [
    timeline && card("Timeline", [], h("div", { drawing: timeline, onclick })),
    card("Vehicles and costs", [], textTable(fleet), list(fleet.notes)),
  ];
}

function proposalView({ verdict, proposal }) {
  const answer = (accept) => () => act("answer_proposal", { accept });
  const further = proposal.changes.slice(CHANGES_IN_SIGHT);
  const side = (title, judged, drawing) => card(title, [], h("route-map", { drawing }), verdictBanner(judged));
  return h(
    ".proposal",
    h(
      "section.card.summary",
      h(
        "header",
        h("h2", { role: "status" }, proposal.headline),
        h(
          ".actions",
          button("Keep mine", answer(false)),
          button("Take the better plan", answer(true), { class: "primary", sign: "good" }),
        ),
      ),
      list(proposal.changes.slice(0, CHANGES_IN_SIGHT), "changes"),
      further.length > 0 && folded("changes", counted(further.length, "more route"), list(further, "changes")),
    ),
    h(".pair", side("Your plan", verdict, proposal.before), side("The better plan", proposal.verdict, proposal.after)),
  );
}
