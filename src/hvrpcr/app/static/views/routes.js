// The list of routes, with their vehicles, loads and stops.

import { h } from "../dom.js";
import { card, counted, iconButton, menu } from "../parts.js";
import { act, setUi, state, ui } from "../store.js";
import { grab, onStopKey, ROUTES_A_PAGE, select, selectedStop } from "./stops.js";

export function routesCard() {
  const { routes, unserved, moreUnserved } = state.plan;
  const pages = Math.max(Math.ceil(routes.length / ROUTES_A_PAGE), 1);
  const page = Math.min(ui.routePage ?? 0, pages - 1);
  const first = page * ROUTES_A_PAGE;
  const shown = routes.slice(first, first + ROUTES_A_PAGE);
  const pager = h(
    ".pager",
    iconButton("previous", "Previous routes", () => setUi({ routePage: page - 1 }), { disabled: page === 0 }),
    `${first + 1}–${first + shown.length} of ${routes.length}`,
    iconButton("next", "Next routes", () => setUi({ routePage: page + 1 }), { disabled: page === pages - 1 }),
  );
  return card(
    "Routes",
    [pages > 1 && pager],
    h(
      "p.hint.for-pointer",
      "Drag a customer, here or on the map. Or select one: ",
      h("kbd", "Shift"),
      " with ",
      h("kbd", "←"),
      h("kbd", "→"),
      " moves it along its route, and with ",
      h("kbd", "↑"),
      h("kbd", "↓"),
      " to the next route.",
    ),
    h("p.hint.for-touch", "Drag a customer by its handle or on the map, or tap it to choose where it goes."),
    unserved.length > 0 &&
      h(
        ".route-card.unserved",
        { "data-target": "none" },
        h("h3", `On no route: ${counted(unserved.length + moreUnserved, "customer")}`),
        chips(unserved, null),
        moreUnserved > 0 && h("p.hint", `and ${moreUnserved} more, on the map`),
      ),
    h(
      ".route-list",
      shown.map((route, index) => routeCard(route, first + index)),
    ),
    h(".new-route", { "data-target": routes.length }, "Drop a customer here for a new route"),
  );
}

function routeCard({ label, type, colour, stops, times, load, rate, window, cost, facts, broken }, index) {
  const change = (action, vehicle_type) => act("change_route", { change: { route: index, action, vehicle_type } });
  const names = state.data.instance.fleet.map(({ name }) => name);
  const types = [
    ...(names.includes(type) ? [] : [[type ?? "", type ?? "no vehicle"]]),
    ...names.map((name) => [name, name]),
  ];
  const disabled = Boolean(state.run?.running);
  const locate = () => {
    select(index);
    const map = document.querySelector("route-map");
    map.showRoute(index + 1);
    map.scrollIntoView({ block: "nearest" });
  };
  return h(
    "article.route-card",
    {
      class: [broken && "broken", ui.route === index + 1 && "selected"].filter(Boolean).join(" "),
      style: `--route:${colour}`,
      "data-target": index,
      "aria-label": `Route ${label}`,
      onclick: ({ target }) => target.closest("button, select") || select(ui.route === index + 1 ? null : index),
    },
    h(
      "header",
      h("h3", /^\d+$/.test(label) ? `Route ${label}` : label),
      menu(types, type ?? "", (name) => change("vehicle", name), {
        "aria-label": `Vehicle of route ${label}`,
        disabled,
      }),
      broken && h("span.tag.bad", "breaks a rule"),
      h(
        ".row-actions",
        iconButton("locate", `Show route ${label} on the map`, locate, { disabled: !stops.length }),
        iconButton("reverse", `Reverse route ${label}`, () => change("reverse"), {
          disabled: disabled || stops.length < 2,
        }),
        iconButton("close", `Remove route ${label}`, () => change("remove"), { disabled }),
      ),
    ),
    stops.length > 0 &&
      h(
        "p.facts",
        window && loadBar(rate, window),
        h(
          "span.figures-in-brief",
          [`load ${load}`, ...facts].map((fact) => h("span", fact)),
        ),
        h("span.cost", cost),
      ),
    stops.length ? chips(stops, index, times) : h("p.hint", "No stops: this vehicle stays at the depot."),
  );
}

function loadBar(rate, [low, high]) {
  const share = (value) => `${Math.min((100 * value) / (1.2 * high), 100)}%`;
  return h(
    "span.load-bar",
    { title: "The load, against the window from L to H" },
    h("span.window", { style: `left:${share(low)};width:${share(high - low)}` }),
    h("span.load", { style: `width:${share(rate)}` }),
  );
}

function chips(stops, source, times) {
  const { names, verdict } = state.plan;
  const chosen = selectedStop();
  const held = chosen?.source === source ? stops.indexOf(chosen.customer) : -1;
  const chip = (customer, position) => {
    const stop = { customer, source };
    const name = Object.hasOwn(names, customer) && names[customer] !== customer && names[customer];
    const faulty = source !== null && verdict.violations.some((found) => found.customer === customer);
    return h(
      "button.stop",
      {
        type: "button",
        class: faulty && "faulty",
        tabindex: position === Math.max(held, 0) ? 0 : -1,
        "aria-pressed": position === held,
        "data-customer": customer,
        "data-position": position,
        onclick: () => select(source, stop),
        onkeydown: (event) => onStopKey(event, stop),
        onpointerdown: (event) => (event.pointerType !== "touch" || event.target.matches(".grip")) && grab(event, stop),
      },
      h("span.grip"),
      h("b", customer),
      name && h("span", name),
      times?.length === stops.length && h("small", times[position]),
    );
  };
  return h(".stops", stops.map(chip));
}
