"""How the tests use the app: through a browser as a person would, and by plain requests."""

import json
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

# Two pairs of neighbours, which the plan serves crosswise: it costs 110, and the optimum 80.
SHOPS = {
    "shops.csv": "id,name,x,y,demand\n0,Yard,0,0,0\n"
    "a,<b>Mill</b>,10,0,4\nb,Inn,15,0,4\nc,Farm,-10,0,4\nd,Dock,-5,0,4\n",
    "fleet.csv": "name,capacity,fixed_cost,variable_cost\nvan,8,15,1\ntruck,16,60,1\n",
    "plan.csv": "route,vehicle_type,sequence,customer\n1,van,1,a\n1,van,2,c\n2,van,1,b\n2,van,2,d\n",
}


class Answer(NamedTuple):
    status: int
    text: str
    headers: dict


class Server:
    def __init__(self, address):
        self.address, parts = address, urlsplit(address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")

    def request(self, path, body=None, method=None, **headers):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request(method or ("GET" if body is None else "POST"), path, body, named)
        response = connection.getresponse()
        answer = Answer(response.status, response.read().decode(), dict(response.getheaders()))
        connection.close()
        return answer

    def do(self, action, **arguments):
        path = f"/{self.token}/api/do/{action}"
        return self.request(path, json.dumps(arguments), content_type="application/json")


class AppPage:
    def __init__(self, page):
        from playwright.sync_api import expect

        self.page, self.expect = page, expect

    def settle(self):
        self.page.wait_for_selector("body:not([aria-busy=true]) main > :not(.empty:has(.spinner))")

    def go(self, tab):
        self.page.get_by_role("navigation").get_by_role("link", name=tab).click()
        self.page.wait_for_selector(f'nav [aria-current]:has-text("{tab}")')
        self.settle()

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name).first.click()
        self.settle()

    def type(self, label, text):
        field = self.page.get_by_label(label, exact=True)
        field.fill(text)
        field.blur()
        self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).first.select_option(label=option)
        self.settle()

    def drop(self, files):
        """By name; a text may also be the path of a download."""
        texts = {
            name: text.read_text("utf-8") if isinstance(text, Path) else text for name, text in files.items()
        }
        self.settle()
        carried = self.page.evaluate_handle(
            """(files) => {
                const transfer = new DataTransfer();
                for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
                return transfer;
            }""",
            texts,
        )
        with self.page.expect_response(lambda response: "/api/files" in response.url):
            self.page.dispatch_event("main", "drop", {"dataTransfer": carried})
        self.settle()

    def download(self, name, folder, within=None):
        with self.page.expect_download() as started:
            self.press(name, within)
        started.value.save_as(path := folder / started.value.suggested_filename)
        return path

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)
        self.page.mouse.up()
        self.settle()

    def swipe(self, start, end):
        screen = self.page.context.new_cdp_session(self.page)
        middle = [(one + other) / 2 for one, other in zip(start, end, strict=True)]
        for kind, (x, y) in (("touchStart", start), ("touchMove", middle), ("touchMove", end)):
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        with self.page.expect_response(lambda response: response.url.endswith("/do/move")):
            screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.settle()

    def card(self, title):
        return self.page.get_by_role("region", name=title, exact=True)

    def stop(self, customer):
        return self.page.locator(f'.stop[data-customer="{customer}"]')

    def spot_of(self, locator, across=0.5):
        locator.scroll_into_view_if_needed()
        box = locator.bounding_box()
        return box["x"] + across * box["width"], box["y"] + box["height"] / 2

    def spot_on_map(self, node):
        return self.page.locator("route-map").evaluate(
            """({map}, node) => {
                const [[x, y], {scale, left, top}] = [map.places.points[node], map.window];
                const box = map.port.getBoundingClientRect();
                return [box.left + (x - left) * scale, box.top + (y - top) * scale];
            }""",
            node,
        )

    def routes(self):
        return self.page.locator("article.route-card").evaluate_all(
            "(cards) => cards.map((card) => [...card.querySelectorAll('.stop b')].map((id) => id.textContent).join(''))"
        )

    def sees(self, text, selector="main"):
        self.expect(self.page.locator(selector).first).to_contain_text(text)

    def waits_for_the_solver(self):
        self.expect(self.page.locator(".working")).to_have_count(0)
