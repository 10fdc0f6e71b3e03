// The limits, the fleet and the places, edited in place.

import { h } from "../dom.js";
import { button, card, counted, fieldInput, iconButton, labelled } from "../parts.js";
import { act, setUi, state, ui } from "../store.js";

const edit = (edit) => act("edit", { edit });
const basic = (fields) => fields.filter(({ further }) => !further);
const further = (fields) => fields.filter(({ further }) => further);

function input(table, row, field, cells) {
  const commit = (text) => edit({ table, row, field: field.key, text });
  return fieldInput(field, cells[field.key], commit, {
    depots: state.data.instance.depots,
    label: row ? `${field.label} of ${row}` : field.label,
  });
}

const grid = (table, row, fields, cells) =>
  h(
    ".fields.roomy",
    fields.map((field) => labelled(field.label, input(table, row, field, cells))),
  );

function undoButton() {
  const { edits } = state.data;
  return (
    edits > 0 &&
    button("Undo", () => act("undo_edit"), {
      sign: "undo",
      title: `Undo the last of ${counted(edits, "change")} to the data`,
    })
  );
}

export function limitsCard({ limitFields, limits }) {
  return card("Limits", [undoButton()], grid("limits", "", limitFields, limits));
}

export function fleetCard({ fleet, fleetFields }) {
  const columns = basic(fleetFields);
  const rows = ({ name, colour, cells }) => {
    const own = further(fleetFields).filter(({ key, blank }) => cells[key] && cells[key] !== blank);
    const open = ui.openType === name;
    const toggle = button(
      own.length ? counted(own.length, "rule") : "Rules",
      () => setUi({ openType: open ? null : name }),
      { class: own.length ? "link strong" : "link", "aria-expanded": open, "aria-label": `Further rules of ${name}` },
    );
    const remove = iconButton("close", `Remove ${name}`, () => edit({ table: "fleet", row: name, action: "remove" }), {
      disabled: fleet.length < 2,
    });
    return h(
      "li",
      h("span.swatch", { style: `background:${colour}` }),
      columns.map((field) => h("label", h("span", field.label), input("fleet", name, field, cells))),
      h(".row-actions", toggle, remove),
      open
        ? h(".more", grid("fleet", name, further(fleetFields), cells))
        : own.length > 0 &&
            h(
              "p.more.hint",
              own.map(({ key, label, kind }) => `${label}: ${cells[key]}${kind === "percent" ? "%" : ""}`).join(" · "),
            ),
    );
  };
  const add = () => edit({ table: "fleet", row: fleet.at(-1).name, action: "add" });
  return card(
    "Fleet",
    [button("Add a type", add, { sign: "plus" })],
    h(
      "ul.fleet",
      h(
        "li.heads",
        { "aria-hidden": true },
        h("span"),
        columns.map(({ label }) => h("span", label)),
      ),
      fleet.map(rows),
    ),
  );
}

export function placesCard({ depots, fixedDepots }) {
  const { search, page, pages, fields, rows } = state.places;
  const browse = (changes) => act("browse", { search, page, ...changes });
  const forCustomers = (key) => !["name", "earliest", "latest", "x", "y"].includes(key);
  const line = ({ id, depot, cells }) =>
    h(
      "tr",
      { key: id },
      h(
        "th",
        { scope: "row" },
        id,
        depot && h("span.tag", "depot"),
        depot &&
          id !== depots[0] &&
          iconButton("close", `Remove ${id}`, () => edit({ table: "places", row: id, action: "remove" })),
      ),
      fields.map((field) => h("td", !(depot && forCustomers(field.key)) && input("places", id, field, cells))),
    );
  return card(
    "Places",
    [
      h("input.search", {
        type: "search",
        placeholder: "Find an id or a name",
        "aria-label": "Find a place",
        value: search,
        oninput: ({ target }) => browse({ search: target.value, page: 0 }),
      }),
      !fixedDepots &&
        button("Add a depot", () => edit({ table: "places", row: depots[0], action: "add" }), { sign: "plus" }),
    ],
    h(
      ".scrolls",
      h(
        "table.places",
        h(
          "thead",
          h(
            "tr",
            h("th", "Id"),
            fields.map(({ label }) => h("th", label)),
          ),
        ),
        h("tbody", rows.map(line)),
      ),
    ),
    !rows.length && h("p.hint", "No place has that in its id or name."),
    pages > 1 &&
      h(
        ".pager",
        iconButton("previous", "Previous places", () => browse({ page: page - 1 }), { disabled: page === 0 }),
        `Page ${page + 1} of ${pages}`,
        iconButton("next", "Next places", () => browse({ page: page + 1 }), { disabled: page === pages - 1 }),
      ),
  );
}
