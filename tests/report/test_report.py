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

from hvrpcr import Customer, VehicleType, write_instance

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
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


def in_browser(script, width=1200):
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    Path("frame.html").write_text(FRAME.format(script=script, width=width), encoding="utf-8")
    command = [
        CHROMIUM,
        *FLAGS.split(),
        *["--no-sandbox"] * (os.geteuid() == 0),
        f"--user-data-dir={Path('profile').absolute()}",
    ]
    dom = subprocess.run(
        [*command, Path("frame.html").absolute().as_uri()], capture_output=True, encoding="utf-8", timeout=200
    ).stdout
    return json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", dom, re.DOTALL)[1]))


@pytest.fixture
def broken_plan(cli):
    customers = [Customer(name, place, place**2, 4) for place, name in enumerate(ODD_IDS, 1)]
    write_instance(
        small(kinds=[VehicleType("<i>", 10)], min_load_rate=0.5).replace(customers=customers), "odd.json"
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
