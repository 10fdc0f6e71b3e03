"""The HTML report, driven in headless Chromium."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from builders import EXAMPLE, small
from deliveries import MORNING

from hvrpcr import Customer, Plan, Route, VehicleType, check, write_instance
from hvrpcr.report.page import result_page

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --allow-file-access-from-files"
)
# The page stays as it was written, under its own security policy; a frame around it does the clicking.
FRAME = """<meta charset="utf-8"><pre></pre><script>
function probe(page) {{
  const all = (selector) => [...page.querySelectorAll(selector)];
  const click = (selector) => all(selector)[0].dispatchEvent(new MouseEvent("click", {{bubbles: true}}));
  const texts = (selector) => all(selector).map((part) => part.textContent);
  const fits = page.documentElement.scrollWidth <= {width};
  document.querySelector("pre").textContent = JSON.stringify((() => {{ {script} }})());
}}
</script><iframe src="report.html" width="{width}" height="900" onload="probe(this.contentDocument)"></iframe>"""
ODD_IDS = ["<b>", "서울", '"><script>document.title=1</script>', "a&amp;b"]


def chromium(file, *flags):
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    command = [
        CHROMIUM,
        *FLAGS.split(),
        *flags,
        *["--no-sandbox"] * (os.geteuid() == 0),
        f"--user-data-dir={Path('profile').absolute()}",
    ]
    return subprocess.run(
        [*command, Path(file).absolute().as_uri()], capture_output=True, encoding="utf-8", timeout=200
    ).stdout


def in_browser(script, width=1200):
    Path("frame.html").write_text(FRAME.format(script=script, width=width), encoding="utf-8")
    dom = chromium("frame.html", "--dump-dom")
    return json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", dom, re.DOTALL)[1]))


@pytest.fixture
def broken_plan(cli):
    customers = [Customer(name, place, place**2, 4) for place, name in enumerate(ODD_IDS, 1)]
    write_instance(
        small(types=[VehicleType("<i>", 10)], min_load_rate=0.5).replace(customers=customers), "odd.json"
    )
    Path("plan.json").write_text(json.dumps([ODD_IDS[:3], ODD_IDS[3:]]))
    assert cli("check", "odd.json", "plan.json", "--report", "report.html").status == 1


def test_the_page_needs_nothing_else(broken_plan):
    page = Path("report.html").read_text(encoding="utf-8")
    assert not re.search(r"https?:|\b(src|href)=|url\(|@import", page)
    assert page.count("<script") == 1


def test_map_and_table_follow_each_other_and_text_stays_text(broken_plan):
    seen = in_browser(
        """
        click('g[data-route="2"] path');
        const row = all("tr.selected").map((part) => part.dataset.route);
        click('tr[data-route="1"] td');
        const route = all("g.selected").map((part) => part.dataset.route);
        return {row, route, fits, labels: texts(".map text"), verdict: texts("h1 + p")[0],
                violations: texts(".violations li"), markup: all("b, i").length, bars: all(".bar").length};
        """,
        width=360,
    )
    assert (seen["row"], seen["route"], seen["labels"]) == (["2"], ["1"], ODD_IDS)
    assert (seen["markup"], seen["bars"], seen["fits"]) == (0, 2, True)
    assert seen["verdict"].startswith("Not feasible: 2 violations")
    assert all("Equation (5)" in line for line in seen["violations"])


def test_a_comparison_stands_side_by_side_and_steps_through_the_rounds(cli):
    write_instance(EXAMPLE.first(6), "six.json")
    rounds = cli("compare", "six.json", "--methods", "sweep,milp", "--report", "report.html", "--json").json[
        "results"
    ][1]["rounds"]
    seen = in_browser(
        """
        const shown = () => texts(".round:not([hidden]) h3"), first = shown();
        const rows = texts(".round:not([hidden]) .rows li");
        click('[data-step="1"]');
        return {first, rows, second: shown(), tops: all("article").map((part) => part.offsetTop)};
        """
    )
    assert [seen[step][0].split(":")[0] for step in ("first", "second")] == [
        f"Round {n} of {len(rounds)}" for n in (1, 2)
    ]
    assert (len(seen["second"]), seen["rows"]) == (1, rounds[0]["cuts"])
    assert seen["tops"] == seen["tops"][:1] * 2


@pytest.fixture
def many_routes(cli):
    customers = [
        Customer(
            f"c{n}", n, n % 7, 1, name=f"The long name of shop {n}", earliest=500 + n, loads={"volume": 1}
        )
        for n in range(123)
    ]
    instance = MORNING.replace(customers=customers)
    plan = Plan([Route("van", [f"c{n}" for n in range(first, 123, 41)]) for first in range(41)])
    Path("report.html").write_text(result_page(instance, check(instance, plan)), encoding="utf-8")


def test_on_a_phone_every_route_and_stop_is_in_view(many_routes):
    seen = in_browser(
        """
        for (const sheet of all(".sheet")) sheet.style.contentVisibility = "visible";
        const cut = all("td, .routes, .fitting, .violations, .timeline").filter((part) =>
          part.getBoundingClientRect().right > 340 || part.scrollWidth > part.clientWidth + 1
          || part.scrollHeight > part.clientHeight + 2);
        page.defaultView.print = () => {};
        click('.sheet [data-print]');
        return {fits, cut: cut.map((part) => part.outerHTML.slice(0, 80)),
                printing: [page.body.dataset.printing, all(".picked").length],
                counts: [".routes tbody tr", ".lane", ".sheet"].map((name) => all(name).length)};
        """,
        width=340,
    )
    assert seen == {"fits": True, "cut": [], "printing": ["sheet", 1], "counts": [41, 41, 41]}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_it_prints_whole_with_a_page_for_each_driver(many_routes):
    chromium("report.html", "--print-to-pdf=report.pdf")
    text = subprocess.run(["pdftotext", "report.pdf", "-"], capture_output=True, encoding="utf-8").stdout
    pages = text.split("\f")[:-1]
    assert [re.findall(r"Route (\d+), type van", page) for page in pages[-41:]] == [
        [str(n)] for n in range(1, 42)
    ]
    listed = " ".join("".join(pages[:-41]).split())
    assert all(f"c{n} (The long name of shop {n}) → c{n + 41}" in listed for n in range(41))
