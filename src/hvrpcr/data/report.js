for (const frame of document.querySelectorAll(".map-frame")) new RouteMap(frame);

// A route on the map, its row, its timeline and its violations share a number; selecting one selects all.
for (const plan of document.querySelectorAll(".plan")) {
  const select = (event) => {
    if (event.target.closest(".map-tools")) return;
    const picked = event.target.closest("[data-route]");
    const number = picked && !picked.classList.contains("selected") ? picked.dataset.route : null;
    plan.classList.toggle("has-selection", number !== null);
    for (const part of plan.querySelectorAll("[data-route]")) {
      part.classList.toggle("selected", part.dataset.route === number);
    }
    const row = plan.querySelector("tr.selected");
    const mapStays = getComputedStyle(plan.querySelector(".overview")).position === "sticky";
    if (row && mapStays && picked.closest(".map")) row.scrollIntoView({ block: "nearest" });
  };
  plan.addEventListener("click", select);
  plan.addEventListener("keydown", (event) => event.key === "Enter" && select(event));
}

for (const rounds of document.querySelectorAll(".rounds")) {
  const slider = rounds.querySelector("input");
  const show = (round) => {
    slider.value = round;
    for (const panel of rounds.querySelectorAll(".round")) panel.hidden = panel.dataset.round !== slider.value;
    for (const mark of rounds.querySelectorAll(".chart [data-round]")) {
      mark.classList.toggle("selected", mark.dataset.round === slider.value);
    }
  };
  slider.addEventListener("input", () => show(slider.value));
  rounds.addEventListener("click", ({ target }) => {
    if (target.dataset.step) show(Number(slider.value) + Number(target.dataset.step));
    else if (target.matches(".chart [data-round]")) show(target.dataset.round);
  });
  show(0);
}

// A print button leaves out the rest of the page, until the printing is over.
for (const button of document.querySelectorAll("[data-print]")) {
  button.addEventListener("click", () => {
    document.querySelector(".sheet.picked")?.classList.remove("picked");
    button.closest(".sheet")?.classList.add("picked");
    document.body.dataset.printing = button.dataset.print;
    print();
  });
}
addEventListener("afterprint", () => delete document.body.dataset.printing);
