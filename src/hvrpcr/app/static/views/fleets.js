// Which vehicles to own.

import { h } from "../dom.js";
import { button, card, failure, list, notice, stopButton, timeLimit, toneOf } from "../parts.js";
import { act, isWorking, state } from "../store.js";
import { difference, takeUp } from "./trials.js";

export function fleets() {
  const { trials, running, answer, error, notice: words } = state.whatif.fleets;
  const [seconds, limit] = timeLimit("fleetSeconds", 5, "Time for each");
  const done = trials.filter(({ verdict }) => verdict).length;
  return h(
    ".stack",
    { key: "fleets" },
    card(
      "Which vehicles should you own?",
      [],
      h(
        "p.hint",
        "The paper's own question. Each choice of types is solved with as many vehicles as it needs, and their fixed costs count.",
      ),
      h(
        ".controls",
        limit,
        running
          ? stopButton()
          : button("Compare fleets", () => act("choose_fleet", { time_limit: seconds }), {
              class: "primary",
              disabled: isWorking(),
            }),
      ),
      running && notice("busy", h("p", words ?? `Solving choice ${done + 1} of ${trials.length}`)),
      failure(error),
      answer &&
        !running &&
        h(
          ".answer",
          notice(
            toneOf(answer.status),
            h("p.headline", { role: "status" }, answer.headline),
            h("p", answer.detail),
            list(answer.warnings, "warnings"),
          ),
        ),
    ),
    trials.length > 0 && fleetTable(trials, running),
  );
}

function fleetTable(trials, running) {
  const most = Math.max(...trials.map(({ cost }) => cost ?? 0));
  const share = (value) => `${(100 * value) / (most || 1)}%`;
  const row = ([index, trial]) => {
    const { name, stage, verdict, cost, bound, fleet, sure, standing, error } = trial;
    return h(
      "li",
      { "aria-label": name },
      h("div", h("strong", name), h("p.hint", fleet)),
      h("p.price", cost != null && verdict.cost, difference(trial)),
      cost == null
        ? h("span")
        : h(
            "span.range",
            h("span.found", { style: `width:${share(cost)}` }),
            h("span.proved", { style: `width:${share(bound ?? 0)}` }),
          ),
      h(
        "p.tags",
        verdict
          ? h("span.tag", { class: toneOf(verdict.status) }, error ?? sure)
          : h("span.hint", { solving: "Solving…", waiting: "Waiting", idle: "Not solved" }[stage]),
        standing && h("span.tag", standing),
      ),
      cost != null && button("Own this", () => takeUp("fleets", index, trial), { disabled: isWorking() }),
    );
  };
  const rows = [...trials.entries()];
  if (!running)
    rows.sort(
      ([, one], [, other]) => (one.cost?.toPrecision(9) ?? Infinity) - (other.cost?.toPrecision(9) ?? Infinity) || 0,
    );
  const legend = h(
    "ul.legend",
    h("li", h("span.key.line.proved"), "cannot cost less"),
    h("li", h("span.key.line.found"), "the best plan found"),
  );
  return card("The choices", [legend], h("ul.fleet-choices", rows.map(row)));
}
