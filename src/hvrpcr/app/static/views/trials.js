// What scenarios and choices of a fleet share.

import { h } from "../dom.js";
import { act, tell } from "../store.js";

export async function takeUp(among, index, { name }) {
  if (await act("take_up", { among, index })) tell(`“${name}” is now your instance, with its plan.`);
}

export const difference = ({ difference, more }) =>
  difference && h("span.difference", { class: more > 0 ? "dearer" : more < 0 ? "cheaper" : null }, difference);
