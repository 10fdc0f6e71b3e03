// What if: its two questions.

import { h } from "../dom.js";
import { segments } from "../parts.js";
import { setUi, ui } from "../store.js";
import { fleets } from "./fleets.js";
import { scenarios } from "./scenarios.js";

export function whatIfView() {
  const topic = ui.whatIf ?? "scenarios";
  const topics = [
    ["scenarios", "Scenarios"],
    ["fleets", "Which vehicles to own"],
  ];
  return h(
    ".wide",
    segments("Question", topics, topic, (whatIf) => setUi({ whatIf })),
    topic === "scenarios" ? scenarios() : fleets(),
  );
}
