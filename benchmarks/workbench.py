"""From a key in the workbench's form to the new picture, and its solutions beside the command's. It needs Chromium.

python benchmarks/workbench.py
"""

import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright
from runs import FEMSHELL, MESHES, compile_bytecode, measure, solve

MODELS = ("w12x50", "purlin", "tapered-girder", "rafter", "cellular-beam")
DEPTH = """[data-input='["member","section","depth"]']"""
LAST_PICTURE = ".card:last-child .picture > *"
TYPE = """(field, text) => new Promise((resolve) => {
  const start = performance.now();
  const shown = () => requestAnimationFrame(() => requestAnimationFrame(() => resolve(performance.now() - start)));
  new MutationObserver(shown).observe(document.body, { attributeFilter: ["data-drawn"] });
  field.focus();
  field.value = text;
  field.dispatchEvent(new Event("input"));
})"""


def pick(page: Page, name: str) -> None:
    drawn = page.evaluate("document.body.dataset.drawn ?? 0")
    page.click(f'[data-name="{name}.yaml"]')
    page.wait_for_function(f"() => document.body.dataset.drawn > {drawn}")


def redraw_seconds(page: Page) -> float:
    """The median of seven changes of depth, which are then undone."""
    field, times = page.locator(DEPTH), []
    depth = field.input_value()
    for k in range(1, 8):
        time.sleep(0.5)
        times.append(field.evaluate(TYPE, re.sub(r"(\d+)[.\d]*", rf"\1.{k}", depth, count=1)) / 1000)
    for _ in times:
        page.click("#undo")
    return median(times)


def compare(page: Page, folder: Path) -> None:
    page.wait_for_selector(LAST_PICTURE)
    for name in MODELS:
        pick(page, name)
        print(f"{name:15} redrawn in {redraw_seconds(page):.2f} s", flush=True)
        page.click("#browse")
        page.wait_for_selector(LAST_PICTURE)
    pick(page, MODELS[0])
    for number in range(1, 4):
        command, start = measure(solve(MESHES / f"{MODELS[0]}.yaml"), folder).seconds, time.perf_counter()
        with page.expect_request_finished(lambda request: request.url.endswith("/solve")):
            page.click("#solve")
        print(f"Solution {number}: {(time.perf_counter() - start) / command:.2f} of the command's {command:.1f} s")
        time.sleep(1)


if __name__ == "__main__":
    compile_bytecode()
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as driver:
        app = subprocess.Popen([*FEMSHELL, "app", "--no-browser"], cwd=scratch, stdout=subprocess.PIPE, text=True)
        try:
            browser = driver.chromium.launch(
                executable_path=shutil.which("chromium"), args=["--enable-unsafe-swiftshader"]
            )
            opened = browser.new_page(viewport={"width": 1280, "height": 800}, reduced_motion="reduce")
            opened.goto(app.stdout.readline().strip())
            compare(opened, Path(scratch))
        finally:
            app.terminate()
            app.wait()
