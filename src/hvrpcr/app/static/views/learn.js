// Learn: what each equation is for, the rounds of cuts, and the sweep.

import { h } from "../dom.js";
import {
  button,
  card,
  counted,
  failure,
  figures,
  iconButton,
  list,
  notice,
  segments,
  verdictBanner,
  violationList,
} from "../parts.js";
import { act, setUi, state, ui } from "../store.js";

const TOPICS = [
  ["equations", "The equations"],
  ["rounds", "Cut rounds"],
  ["sweep", "The sweep"],
];
const EQUATIONS = [
  ["2", "Enter each customer once", "Given (4), equation (3) implies it. Switch both off, and nobody is served."],
  ["3", "Leave each customer once", "Given (4), equation (2) implies it. Switch both off, and nobody is served."],
  ["4", "The vehicle that arrives leaves", "A path can change vehicles on the way, so none is seen to be overloaded."],
  ["5", "The load lies between L and H", "The cheapest vehicle carries whatever it is given."],
  ["6", "At most S stops", "One vehicle can serve everyone, if the load fits."],
  ["7", "No subtours", "A vehicle circles among far customers, and never pays for the drive out."],
  ["8", "No loops", "An arc from a customer to itself has length 0, and counts as a visit."],
  [
    "trip",
    "A vehicle that leaves is paid for",
    "The printed model lacks this row. Without it, the fixed costs vanish.",
  ],
];
const STEP_MILLISECONDS = 900;

let [player, lastShown, asked] = [null, null, false];

function learn(changes) {
  pause();
  const wanted = () => {
    const { topic = "equations", own = false, omit = [] } = state.lesson ?? {};
    return { topic, own, omit, ...(typeof changes === "function" ? changes(omit) : changes) };
  };
  setUi({ step: 0 });
  return act("learn", () => ({ lesson: wanted() }));
}

export function learnView() {
  if (!state.lesson) {
    if (!asked) queueMicrotask(() => learn({}));
    asked = true;
    return h(".empty", h("span.spinner"));
  }
  asked = false;
  const { topic, own, shown } = state.lesson;
  // The last picture stays, dimmed, while the next is worked out.
  if (shown || lastShown?.topic !== topic) lastShown = { topic, shown };
  const lesson = lastShown.shown?.error ? null : lastShown.shown;
  const [map, panel] = { equations, rounds, sweep }[topic](lesson);
  return h(
    ".wide",
    h(
      ".toolbar",
      segments("Lesson", TOPICS, topic, (topic) => learn({ topic })),
      state.data.instance &&
        segments(
          "Instance",
          [
            [false, "A small example"],
            [true, "My first customers"],
          ],
          own,
          (own) => learn({ own }),
        ),
    ),
    h(
      ".split",
      { class: !shown && "stale" },
      h(
        ".stage",
        map ||
          h(".no-map", shown ? h("p", "There is nothing to draw.") : [h("span.spinner"), h("p", "Working it out")]),
        lesson && h("p.hint", lesson.about),
      ),
      h(".column", failure(shown?.error), panel),
    ),
  );
}

function equations(lesson) {
  const { omit, shown } = state.lesson;
  const toggle = ([key, words, effect]) => {
    const on = !omit.includes(key);
    const onchange = ({ target: { checked } }) =>
      learn((omit) => ({ omit: [...omit.filter((other) => other !== key), ...(checked ? [] : [key])] }));
    return h(
      "label.equation",
      h("input", { type: "checkbox", role: "switch", checked: on, onchange }),
      h("span", h("b", key === "trip" ? "Mend" : `(${key})`), ` ${words}`, !on && h("small", effect)),
    );
  };
  const outcome = () =>
    [
      figures([
        ["The model's cost", lesson.objective],
        ["With every equation", lesson.whole ?? "-"],
      ]),
      lesson.status === "stopped" && notice("unsure", h("p", "The time ran out before the model was solved.")),
      lesson.status === "infeasible" ? notice("bad", h("p", "This model has no solution.")) : judgement(lesson.verdict),
    ].flat();
  return [
    lesson && h("route-map", { drawing: lesson.map }),
    [
      card(
        "Switch an equation off",
        [omit.length > 0 && button("All on", () => learn({ omit: [] }))],
        h("p.hint", "The solver minimises the cost, (1). Each equation closes one way of cheating."),
        h(".equations", EQUATIONS.map(toggle)),
      ),
      card("What comes out", [!shown && h("span.spinner")], lesson ? outcome() : h("p.hint", "Solving the model…")),
    ],
  ];
}

function judgement(verdict) {
  if (verdict.status === "unknown") return [];
  const kept = verdict.status === "feasible";
  const words = kept
    ? "The checker finds that this plan keeps every rule."
    : `The checker finds ${counted(verdict.violations.length, "violation")}.`;
  return [verdictBanner({ ...verdict, sentence: words }), violationList(verdict)];
}

function rounds(lesson) {
  const introduction = h(
    "p.hint",
    "Equation (7) has a row for every set of customers. Each round solves without most of them, finds the subtours, and adds just the rows that forbid those. A paler arc is driven only in part.",
  );
  if (!lesson) return [null, card("Lazy subtour cuts", [], introduction)];
  const [at, { phase, bound, subtours, added, rows, map }] = currentStep(lesson);
  const last = at === lesson.steps.length - 1;
  const chart = lesson.chart.replace(`class="dot" data-round="${at}"`, `class="dot selected" data-round="${at}"`);
  return [
    h("route-map", { drawing: map }),
    card(
      "Lazy subtour cuts",
      [],
      introduction,
      stepper(lesson, `Round ${at + 1} of ${lesson.steps.length}`),
      figures([
        ["Solved as", phase === "lp" ? "LP" : "Integer"],
        ["Bound", bound],
        ["Subtours", subtours.length],
        ["Rows added", added],
      ]),
      h("div", {
        drawing: chart,
        onclick: ({ target }) => target.dataset.round && setUi({ step: Number(target.dataset.round) }),
      }),
      last &&
        lesson.status === "optimal" &&
        notice("good", h("p", "An integer solution that breaks no row: it is optimal.")),
      subtours.length > 0 && h("h3", "Subtours found"),
      subtours.length > 0 &&
        h(
          "p.tags",
          subtours.map((subtour) => h("span.tag.bad", `{${subtour.join(", ")}}`)),
        ),
      added > 0 && h("h3", "Rows added, by their names in the model"),
      list([...rows, ...(added > rows.length ? [`and ${counted(added - rows.length, "more row")}`] : [])], "rows"),
    ),
  ];
}

function sweep(lesson) {
  const introduction = h(
    "p.hint",
    "A ray turns about the depot. The customers that it meets fill a vehicle, until the load reaches L of its capacity or the stops reach S. Nothing ensures that every route is full enough.",
  );
  if (!lesson) return [null, card("The paper's sweep", [], introduction)];
  const [at, { map, angle, text, verdict }] = currentStep(lesson);
  return [
    h("route-map", { drawing: map, ray: angle }),
    card(
      "The paper's sweep",
      [],
      introduction,
      stepper(lesson, `Step ${at + 1} of ${lesson.steps.length}`),
      h("p.story", { role: "status" }, text),
      verdict && [verdictBanner(verdict), violationList(verdict)],
    ),
  ];
}

function currentStep({ steps }) {
  const at = Math.min(ui.step ?? 0, steps.length - 1);
  return [at, steps[at]];
}

function pause() {
  clearInterval(player);
  player = null;
}

function stepper(lesson, words) {
  const [[at], last] = [currentStep(lesson), lesson.steps.length - 1];
  const go = (step) => {
    pause();
    setUi({ step });
  };
  const play = () => {
    player = setInterval(() => (ui.step + 1 >= last ? go(last) : setUi({ step: ui.step + 1 })), STEP_MILLISECONDS);
    setUi({ step: at === last ? 0 : at + 1 });
  };
  return h(
    ".stepper",
    button(player ? "Pause" : "Play", player ? () => go(at) : play, {
      sign: player ? "pause" : "solve",
      class: "primary",
    }),
    iconButton("previous", "Previous step", () => go(at - 1), { disabled: at === 0 }),
    h("input", {
      type: "range",
      min: 0,
      max: last,
      value: String(at),
      "aria-label": "Step",
      oninput: ({ target }) => go(Number(target.value)),
    }),
    iconButton("next", "Next step", () => go(at + 1), { disabled: at === last }),
    h("span.hint", words),
  );
}
