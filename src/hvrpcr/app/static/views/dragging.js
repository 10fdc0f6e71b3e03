// Dragging a customer, from the list of routes or from the map, onto either.

import { state } from "../store.js";

const LEAST_PIXELS = 6; // a shorter drag is a click

/** `stop` is {customer, source}. `drop` gets {target, position}; `click` is called if the pointer stayed. */
export function drag(start, stop, { drop, click }) {
  const ended = new AbortController();
  const listen = (name, listener) => addEventListener(name, listener, { signal: ended.signal, capture: true });
  const [ghost, hint] = ["div", "small"].map((name) => document.createElement(name));
  ghost.className = "ghost";
  ghost.append(stop.customer, hint);
  let [last, landing] = [start, null];
  const mark = (found) => {
    landing?.element.removeAttribute("data-drop");
    (landing = found)?.element.setAttribute("data-drop", found.side ?? "into");
    hint.textContent = found?.words ?? "";
  };
  const finish = () => {
    mark(null);
    ghost.remove();
    ended.abort();
    document.body.classList.remove("holding", "dragging");
  };
  const scrollAtEdges = () => {
    if (ended.signal.aborted) return;
    const over = document.elementFromPoint(last.clientX, last.clientY)?.closest("route-map");
    if (!over) scrollBy(0, last.clientY < 70 ? -12 : last.clientY > innerHeight - 50 ? 12 : 0);
    requestAnimationFrame(scrollAtEdges);
  };
  document.body.classList.add("holding");
  listen("pointermove", (event) => {
    if (event.pointerId !== start.pointerId) return;
    last = event;
    if (!ghost.isConnected) {
      if (Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < LEAST_PIXELS) return;
      document.body.append(ghost);
      document.body.classList.add("dragging");
      scrollAtEdges();
    }
    ghost.style.translate = `${event.clientX + 12}px ${event.clientY - 36}px`;
    mark(landingAt(event, stop));
  });
  listen("pointerup", () => {
    const [dragged, found] = [ghost.isConnected, landing];
    finish();
    if (!dragged) return click?.();
    swallowClick();
    if (found) drop({ target: found.target, position: found.position });
  });
  listen("pointercancel", finish);
  listen("keydown", (event) => event.key === "Escape" && finish());
}

function swallowClick() {
  const swallow = (event) => event.stopPropagation();
  addEventListener("click", swallow, { capture: true });
  setTimeout(() => removeEventListener("click", swallow, { capture: true }));
}

function landingAt(event, stop) {
  const under = document.elementFromPoint(event.clientX, event.clientY);
  const map = under?.closest("route-map")?.map;
  return map ? onMap(event, stop, map) : inList(event, stop, under);
}

function inList(event, stop, under) {
  const zone = under?.closest("[data-target]");
  if (!zone) return null;
  if (zone.dataset.target === "none") return { element: zone, target: null, position: null, words: "off its route" };
  const [target, chip] = [Number(zone.dataset.target), under.closest(".stop")];
  if (!chip) return { element: zone, target, position: null, words: `to ${routeName(target)}` };
  const box = chip.getBoundingClientRect();
  const after = event.clientX > box.left + box.width / 2;
  return {
    ...gapIn(target, Number(chip.dataset.position) + after, stop),
    element: chip,
    side: after ? "after" : "before",
  };
}

/** On a customer, it goes just after; on a leg, between its ends. */
function onMap(event, stop, map) {
  const { ids, routes } = state.plan;
  const [point, node] = [map.pointAt(event), map.nodeAt(event)];
  if (ids[node] === stop.customer) return null;
  let [best, least] = [null, 24 / map.window.scale];
  for (const { group, nodes } of map.walks) {
    for (let leg = 0; leg < nodes.length; leg++) {
      const [from, to] = [nodes[leg], nodes[leg + 1] ?? nodes[leg]];
      const away =
        leg > 0 && from === node && !map.places.depots.includes(node)
          ? -1
          : distanceToLeg(point, map.places.points[from], map.places.points[to]);
      if (away < least) [best, least] = [{ group, from }, away];
    }
  }
  if (!best) return null;
  const target = best.group.dataset.route - 1;
  return { ...gapIn(target, routes[target].stops.indexOf(ids[best.from]) + 1, stop), element: best.group };
}

/** A gap counts the stops before it now; a position counts them once the dragged one has left. */
function gapIn(target, gap, { customer, source }) {
  const before = state.plan.routes[target].stops.slice(0, gap).filter((stop) => stop !== customer || source !== target);
  return {
    target,
    position: before.length,
    words: `to ${routeName(target)}, ${before.length ? `after ${before.at(-1)}` : "first"}`,
  };
}

const routeName = (index) =>
  index < state.plan.routes.length ? `route ${state.plan.routes[index].label}` : "a new route";

function distanceToLeg([x, y], [fromX, fromY], [toX, toY]) {
  const [dx, dy] = [toX - fromX, toY - fromY];
  const along = Math.min(Math.max(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0), 1);
  return Math.hypot(x - fromX - along * dx, y - fromY - along * dy);
}
