// Take it away: downloads, and the commands that do the same.

import { h } from "../dom.js";
import { button, card, failure, iconButton, stopButton, timeLimit, verdictBanner } from "../parts.js";
import { act, download, isWorking, state, tell } from "../store.js";
import { runStatus } from "./solve.js";

const FORMATS = {
  xlsx: "Excel",
  csv: "CSV",
  tsv: "TSV",
  json: "JSON",
  sol: "VRPLIB solution",
  vrp: "VRPLIB",
  geojson: "GeoJSON",
};

export function exportView() {
  const { downloads, commands } = state.export;
  const { verdict } = state.plan;
  const offer = (key, words, style) =>
    key in downloads && button(words, () => download(key), { sign: "export", class: style, title: downloads[key] });
  const formats = (stem) =>
    h(
      ".choices",
      Object.entries(FORMATS).map(([suffix, words]) => offer(`${stem}.${suffix}`, words)),
    );
  const needsPlan = h(
    "p.hint",
    "There is no plan yet. ",
    h("a", { href: "#solve" }, "Solve"),
    " or ",
    h("a", { href: "#edit" }, "load one"),
    " first.",
  );
  return h(
    ".narrow",
    verdict && verdictBanner(verdict),
    h(
      ".pair",
      card(
        "The plan",
        [],
        verdict ? [h("p.hint", "The routes, for a spreadsheet or another program."), formats("plan")] : needsPlan,
      ),
      card(
        "The report",
        [],
        verdict
          ? [
              h(
                "p.hint",
                "One page with the map, the verdict and a sheet for each driver. It prints, and needs no network.",
              ),
              h(".choices", offer("report.html", "Report", "primary"), offer("plan.xlsx", "Drivers' sheets")),
            ]
          : needsPlan,
      ),
      certificateCard(offer),
      card(
        "This work",
        [],
        h(
          "p.hint",
          "Your files, choices, plan and scenarios in one file. Drop it on this page to go on where you left off.",
        ),
        h(".choices", offer("work.hvrpcr", "Save this work", "primary")),
        "reading.json" in downloads && [
          h("p.hint", "Or keep only your answers about reading. Drop that file here with another day's files."),
          h(".choices", offer("reading.json", "Save the reading")),
        ],
      ),
      card("The instance", [], h("p.hint", "The customers, fleet and limits, with your changes."), formats("instance")),
    ),
    card(
      "The same from a terminal",
      [],
      h("p.hint", "Run these in the folder that has the files."),
      h(
        ".stack",
        commands.map((each) => command(each, downloads)),
      ),
    ),
  );
}

function certificateCard(offer) {
  const { run } = state;
  const { certified } = state.export;
  const [seconds, limit] = timeLimit("certifySeconds", 30);
  const certify = () => act("solve", { request: { purpose: "certify", time_limit: seconds } });
  const ours = run?.purpose === "certify" && run;
  return card(
    "The certificate",
    [],
    h("p.hint", "The plan, its lower bound and the proof, in a file that anyone can check with hvrpcr verify."),
    certified && h("p", `It claims: ${certified}.`),
    ours && (ours.running ? runStatus(ours) : failure(ours.error)),
    h(
      ".controls",
      limit,
      ours?.running ? stopButton() : button("Make a certificate", certify, { disabled: isWorking() }),
      offer("certificate.json.gz", "Download it", "primary"),
    ),
  );
}

function command({ does, line, needs }, downloads) {
  const copy = () =>
    navigator.clipboard.writeText(line).then(
      () => tell("Copied."),
      () => tell("The browser would not copy it; select the text instead", "bad"),
    );
  return h(
    "div",
    h("h3", does),
    h(
      ".command",
      h(
        "code",
        line.split(/( )/).map((word) => (word.startsWith("-") ? h("span", word) : word)),
      ),
      iconButton("copy", `Copy: ${does}`, copy),
    ),
    needs.length > 0 &&
      h(
        "p.hint",
        "It reads ",
        needs.flatMap((key, index) => [
          index > 0 && " and ",
          button(downloads[key], () => download(key), { class: "link" }),
        ]),
        ", from here.",
      ),
  );
}
