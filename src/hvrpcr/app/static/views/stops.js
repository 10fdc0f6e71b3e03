// Selecting and moving a stop, by pointer or by key. A stop is {customer, source}, where `source` is its route's index.

import { h } from "../dom.js";
import { button, labelled, menu } from "../parts.js";
import { act, setUi, state, ui } from "../store.js";
import { drag } from "./dragging.js";

export const ROUTES_A_PAGE = 25;

export const titleOf = (id) =>
  Object.hasOwn(state.plan.names, id) && state.plan.names[id] !== id ? `${id} (${state.plan.names[id]})` : id;

export function stopOf(customer) {
  const source = state.plan.routes.findIndex(({ stops }) => stops.includes(customer));
  return { customer, source: source < 0 ? null : source };
}

/** Select a route, and perhaps a stop, and turn to their page of the list. */
export function select(source, stop = null) {
  const page = source === null ? ui.routePage : Math.floor(source / ROUTES_A_PAGE);
  setUi({ route: source === null ? null : source + 1, stop, routePage: page });
}

export function reveal(focus) {
  const element = document.querySelector(".stop[aria-pressed=true]") ?? document.querySelector(".route-card.selected");
  if (focus) element?.focus({ preventScroll: true });
  if (focus || matchMedia("(min-width: 901px)").matches) element?.scrollIntoView({ block: "nearest" });
}

/** `plan` gives the move when its turn comes, so that quick keys each start where the last one ended. */
async function move(plan) {
  let made;
  await act("move", () => (made = plan()) && { move: made }).then((done) => {
    if (done && made) select(made.target, { customer: made.customer, source: made.target });
  });
}

export function grab(event, stop, click) {
  if (event.button || state.run?.running) return;
  drag(event, stop, { click, drop: (landing) => move(() => ({ ...stop, ...landing })) });
}

export function onStopKey(event, stop) {
  const [across, down] =
    { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [];
  const current = () => (state.plan.routes[stop.source]?.stops.includes(stop.customer) ? stop : stopOf(stop.customer));
  if (event.key === "Delete" || event.key === "Backspace")
    move(() => ({ ...current(), target: null })).then(() => reveal(true));
  else if (across === undefined) return;
  else if (event.shiftKey) move(() => shifted(current(), across, down)).then(() => reveal(true));
  else walk(stop, across, down);
  event.preventDefault();
}

function shifted({ customer, source }, across, down) {
  const { routes } = state.plan;
  if (down) {
    const target = (source ?? -1) + down;
    const alone = target === routes.length && routes[source]?.stops.length === 1;
    return target >= 0 && !alone && { customer, source, target };
  }
  const position = source === null ? -1 : routes[source].stops.indexOf(customer) + across;
  return position >= 0 && position < routes[source].stops.length && { customer, source, target: source, position };
}

function walk({ customer, source }, across, down) {
  const rows = [[null, state.plan.unserved], ...state.plan.routes.map(({ stops }, index) => [index, stops])].filter(
    ([, stops]) => stops.length,
  );
  const row = rows.findIndex(([index]) => index === source);
  const [index, stops] = rows[row + down] ?? rows[row];
  const next = stops[Math.min(Math.max(rows[row][1].indexOf(customer) + across, 0), stops.length - 1)];
  select(index, { customer: next, source: index });
  reveal(true);
}

/** The selected stop, if it is still where it was; or else where it went. */
export function selectedStop() {
  if (!ui.stop) return null;
  if (state.plan.routes[ui.stop.source]?.stops.includes(ui.stop.customer)) return ui.stop;
  return state.plan.ids.includes(ui.stop.customer) ? stopOf(ui.stop.customer) : null;
}

/** The same moves from menus, for a finger or a screen reader. */
export function moveBar(stop) {
  const { routes } = state.plan;
  const { customer, source } = stop;
  const targets = [
    ["", "no route"],
    ...routes.map(({ label, type }, index) => [index, `${label} (${type ?? "?"})`]),
    [routes.length, "a new route"],
  ];
  const others = routes[source]?.stops.filter((other) => other !== customer);
  const positions = others && [[0, "first"], ...others.map((other, index) => [index + 1, `after ${titleOf(other)}`])];
  const to = (target, position) => move(() => ({ ...stop, target, position }));
  return h(
    ".move-bar",
    { role: "group", "aria-label": "Move the selected customer" },
    h("strong", titleOf(customer)),
    labelled(
      "Route",
      menu(targets, source ?? "", (target) => to(target === "" ? null : Number(target), null)),
    ),
    others &&
      labelled(
        "Position",
        menu(positions, routes[source].stops.indexOf(customer), (position) => to(source, Number(position))),
      ),
    button("Done", () => select(null)),
  );
}
