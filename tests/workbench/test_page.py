"""The workbench in headless Chromium, as a user would work it."""

import re
import shutil
from pathlib import Path

import pytest

pytestmark = [pytest.mark.study, pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not on the PATH")]
playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
PATIENCE = 240_000  # milliseconds, as the first solution may compile
FLAGS = ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)


@pytest.fixture
def page(browser, served):
    """Every test must leave the console without an error, and ask nothing of any other address."""
    page, errors, asked = browser.new_page(reduced_motion="reduce"), [], []
    page.set_default_timeout(PATIENCE)
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(error.message))
    page.on("request", lambda request: asked.append(request.url))
    page.on("requestfailed", lambda request: request.url.endswith("/solve") and errors.append(request.failure))
    page.goto(served.address)
    yield page
    page.close()
    assert not errors
    assert [url for url in asked if not re.match(rf"(blob:)?http://{served.host}/|data:", url)] == []


def pick(page, name):
    page.click(f'[data-name="{name}"]')
    expect(page.locator(".legend")).to_be_visible()


def field(page, *path):
    return page.locator("[data-input='[{}]']".format(",".join(f'"{key}"' for key in path)))


def retype(page, old, new):
    page.click("#show-text")
    text = page.input_value("#source")
    assert old in text
    page.fill("#source", text.replace(old, new))


def solve(page):
    page.click("#solve")
    expect(page.locator("#output")).to_have_attribute("data-view", "Answer")


def downloaded(page, button):
    with page.expect_download() as waiting:
        page.click(button)
    return Path(waiting.value.path()).read_text(encoding="utf-8")


def test_from_an_example_to_its_report(page, served):
    pick(page, "w12x50.yaml")
    original, picture = page.input_value("#source"), page.locator("#stage canvas")
    field(page, "member", "section", "depth").fill("14")
    expect(page.locator(".sections")).to_contain_text("14 x 8.077 in")
    assert page.input_value("#source") == original.replace("depth: 12.19", "depth: 14")
    retype(page, "depth: 14", "depth: 12.19")
    expect(page.locator(".sections")).to_contain_text("12.19 x")
    page.click("#show-form")
    expect(field(page, "member", "section", "depth")).to_have_value("12.19")

    solve(page)
    expect(page.locator(".answer")).to_contain_text("lateral-torsional buckling comes at 2.80")
    page.click("#views >> text=Modes")
    page.select_option("select[name=mode]", "2")
    expect(page.locator("#stage .caption")).to_contain_text("Mode 2")
    before, box = picture.screenshot(), picture.bounding_box()
    page.mouse.move(box["x"] + 200, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 300, box["y"] + 140, steps=3)
    page.mouse.up()
    expect(picture).not_to_have_attribute("data-turn", "0.62 0.30")
    assert picture.screenshot() != before
    assert "Elastic buckling" in downloaded(page, "#download-report")
    assert downloaded(page, "#download-model") == original

    field(page, "member", "length").fill("25 ft")
    expect(page.locator("#output")).to_have_attribute("data-view", "Model")
    page.click("#save")
    page.click("#question-yes")
    expect(page.locator("#saved")).to_have_text("")
    assert (served.folder / "w12x50.yaml").read_text() == original.replace("length: 240", "length: 25 ft")
    page.click("#views >> text=Answer")
    expect(page.locator("#headline")).to_contain_text("The model has changed since it was solved")


def test_an_error_shows_at_its_field_and_line_and_the_picture_stays(page):
    pick(page, "w12x50.yaml")
    field(page, "member", "length").fill("6 kN")
    expect(page.locator(".field.bad .fault")).to_contain_text("Expected a length")
    expect(page.locator("#headline")).to_contain_text("last model that was valid")
    expect(page.locator(".sections")).to_contain_text("12.19 x")
    retype(page, "length: 6 kN", "length:240")
    line = 1 + next(k for k, text in enumerate(page.input_value("#source").split("\n")) if "length:240" in text)
    expect(page.locator("#error")).to_contain_text(f"Line {line}: 'length:' needs a space")
    expect(page.locator("#bad-line")).to_be_visible()
    page.reload()
    expect(page.locator("#source")).to_have_value(re.compile("length:240"))
    expect(page.locator("#bad-line")).to_be_visible()


def test_the_form_adds_and_removes_keys_and_items(page):
    pick(page, "w12x50.yaml")
    original = page.input_value("#source")
    page.click("button:text('+ support')")
    field(page, "supports", 2, "at").fill("L/2")
    field(page, "supports", 2, "type").select_option("brace")
    page.select_option("[aria-label='Add to material']", "fy")
    field(page, "material", "fy").press_sequentially("50 ksi", delay=150)
    expect(page.locator("#source")).to_have_value(re.compile(r"fy: 50 ksi\}[\s\S]*- \{at: L/2, type: brace\}"))
    expect(page.locator(".legend")).to_contain_text("S3 at z = 10 ft")
    page.select_option("[aria-label='Add to supports.2']", "diaphragm")
    expect(field(page, "supports", 2, "diaphragm")).to_have_value("by default")
    field(page, "supports", 2, "diaphragm").select_option("no")
    expect(page.locator("#source")).to_have_value(re.compile("type: brace, diaphragm: false"))
    page.click("[aria-label='Remove supports.2']")
    page.click("[aria-label='Remove material.fy']")
    expect(page.locator("#source")).to_have_value(original)


def test_a_spring_shows_the_unit_of_its_freedom(page):
    def unit(*path):
        return field(page, *path).locator("+ i")

    pick(page, "rafter.yaml")
    retype(page, "every: 1500, on: top_flange, hold: [lateral]", "every: 1500, springs: {lateral: 90, twist: 1e6}")
    retype(page, "every: 1500, on: bottom_flange, hold: [lateral]", "on: [0, -300], springs: {lateral: 0.2}")
    page.click("#show-form")
    expect(unit("supports", 2, "springs", "lateral")).to_have_text("N/mm")
    expect(unit("supports", 2, "springs", "twist")).to_have_text("N mm")
    expect(unit("supports", 3, "springs", "lateral")).to_have_text("N/mm per mm")
    expect(unit("supports", 3, "on")).to_have_text("mm")
    page.select_option("[aria-label='Add to supports.3']", "every")
    field(page, "supports", 3, "every").fill("500")
    expect(unit("supports", 3, "springs", "lateral")).to_have_text("N/mm")


def test_what_is_solved_is_what_the_form_shows(page):
    pick(page, "rafter.yaml")
    expect(field(page, "loads", 0, "start")).to_have_value("-300e6")
    field(page, "loads", 0, "type").select_option("distributed")
    expect(page.locator("#source")).to_have_value(re.compile(r"- \{type: distributed, case: dead\}"))
    page.click("#undo")
    field(page, "member", "section", "depth").fill("[600,")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".field.bad .fault")).to_contain_text("Close the bracket")
    expect(page.locator("#solve")).to_be_visible()
    field(page, "member", "length").fill("8 m")
    expect(field(page, "member", "section", "depth")).to_have_value("[750, 350]")
    field(page, "material", "e").fill("")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#error")).to_contain_text("'E'")
    expect(page.locator("#views button")).to_have_count(1)


def test_a_long_run_is_cancelled_and_the_next_one_runs(page):
    pick(page, "w12x50.yaml")
    retype(page, "loads:", "mesh: {size: 0.2}\nloads:")
    page.click("#solve")
    expect(page.locator("#progress")).to_contain_text(re.compile("Meshing|Assembling|Finding"))
    page.click("#cancel")
    expect(page.locator("#notice")).to_have_text("Cancelled.")
    retype(page, "size: 0.2", "size: 10")
    solve(page)


def test_a_path_has_a_slider(page):
    pick(page, "collapse.yaml")
    solve(page)
    page.click("#views >> text=Path")
    page.fill("input[name=step]", "2")
    expect(page.locator("#stage .caption")).to_contain_text("step 2, load factor")


def test_html_in_users_text_stays_text(page):
    title = "<img src=x onerror=alert(1)><b id=injected>"
    pick(page, "w12x50.yaml")
    field(page, "title").fill(title)
    expect(page.locator("#source")).to_have_value(re.compile("injected"))
    retype(page, "end: 1000}", f"end: 1000, case: a}}\nmesh: {{size: 10}}\ncombinations: {{'{title}': {{a: 1}}}}")
    solve(page)
    expect(page.locator(".answer")).to_contain_text(title)
    assert not page.locator("#injected, img[src=x]").count()
    assert "<b id=injected>" not in downloaded(page, "#download-report")


def test_a_deck_opens_as_text_and_a_script_is_asked_about(page):
    pick(page, "plate-buckle.inp")
    expect(page.locator("#show-form")).to_be_disabled()
    retype(page, "*BUCKLE", "*DYNAMIC")
    expect(page.locator("#error")).to_contain_text(re.compile(r"Line \d+: \*DYNAMIC is not supported"))
    page.click("#undo")
    page.click("#browse")
    page.click('[data-name="cylinder.yaml"]')
    expect(page.locator("#question")).to_contain_text("cylinder.geo")
    page.keyboard.press("Enter")
    expect(page.locator("#error")).to_contain_text("has not been run")
