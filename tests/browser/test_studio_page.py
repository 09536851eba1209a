import csv

import pytest

import mhlab

CAMERA = "plot => plot._fullLayout.scene._scene.getCamera().eye"
# The pixels left blank to the left and to the right of a drawing in space, and its whole width.
BLANK = """plot => {
  const view = plot._fullLayout.scene._scene.glplot;
  view.redraw();
  const { width, height, offsetWidth } = view.canvas;
  const pen = new OffscreenCanvas(width, height).getContext("2d");
  pen.drawImage(view.canvas, 0, 0);
  const inked = Array(width).fill(false);
  pen.getImageData(0, 0, width, height).data.forEach((value, k, all) => {
    if (k % 4 === 1 && value < 200 && all[k + 2]) inked[(k >> 2) % width] = true;
  });
  const blank = [inked.indexOf(true), width - 1 - inked.lastIndexOf(true), width];
  return blank.map((count) => (count * offsetWidth) / width);
}"""


def saved(visitor, button):
    with visitor.page.expect_download() as download:
        visitor.press(button)
    return download.value


def upload(visitor, *paths):
    with visitor.page.expect_file_chooser() as chooser:
        visitor.press("Upload")
    chooser.value.set_files(paths)


def test_turning_uploading_stopping_and_downloading(visitor, voila, tmp_path):
    page = visitor.open(voila.url("studio.ipynb"))
    plot = page.locator(".js-plotly-plot").first
    box = plot.bounding_box()
    assert box["y"] + box["height"] <= 768
    for width in (390, 1366):
        visitor.resize(width)
        left, right, whole = plot.evaluate(BLANK)
        assert min(left, right) >= 1, width
        assert left + right < 0.3 * whole, width
        assert plot.get_by_text("Member utilisation").count() == 1

    opening = plot.evaluate(CAMERA)
    page.mouse.move(300, 420)
    page.mouse.down()
    page.mouse.move(380, 440, steps=3)
    page.mouse.up()
    visitor.scrub(1)
    turned = plot.evaluate(CAMERA)
    visitor.scrub(9)
    assert turned != pytest.approx(opening, abs=0.1)
    assert plot.evaluate(CAMERA) == pytest.approx(turned, abs=0.1)

    roof, table = tmp_path / "roof.toml", tmp_path / "mine.csv"
    template = saved(visitor, "Template").path().read_text()
    roof.write_text(template.replace("4 = [4, 5,", "4 = [4, 55,"))
    upload(visitor, roof)
    page.locator(".mh-error", has_text="roof.toml: member 4: There is no node 55").wait_for()
    roof.write_text(template + "#" * 12_000_000)
    upload(visitor, roof)
    page.locator(".mh-error", has_text="The limit is 2 MB").wait_for()
    roof.write_text(template.replace('7 = [2, 5, "web"]', ""))
    upload(visitor, roof)
    page.locator(".mh-heading", has_text="A member from node 2 to node 5").wait_for()
    roof.write_text(template.replace("areas = [1, 2, 3.5, 5, 8]", 'table = "mine.csv"'))
    table.write_text("name,area (cm2)\n=1+1,6\n")
    upload(visitor, roof, table)
    page.locator(".mh-note", has_text="My roof truss").wait_for()
    assert page.locator(".mh-error").count() == 0

    page.locator(".mh-sheet").get_by_text("Shape", exact=True).wait_for()
    saved(visitor, "Download the sheet").save_as(tmp_path / "sheet.html")
    page.locator('.mh-sheet text[data-member="5"]').click()
    assert "Member 6, of group web" in page.locator(".mh-working:visible").inner_text()

    design = saved(visitor, "Design CSV")
    rows = {row[0]: row[1] for row in csv.reader(design.path().read_text("utf-8-sig").splitlines())}
    assert design.suggested_filename == "roof-design.csv"
    assert rows["web"] == "'=1+1"
    assert float(rows["Weight"]) == pytest.approx(mhlab.run("vps", roof, 5000, seed=1).objective)

    visitor.set("Budget", 2_000_000)
    visitor.press("Stop")
    page.locator(".mh-note", has_text="Stopped early").wait_for()
    last = saved(visitor, "History CSV").path().read_text().splitlines()[-1]
    spent = int(last.split(",")[1])
    assert spent < 2_000_000
    page.locator(".mh-caption", has_text=f"{spent:,} evaluations").wait_for()

    page.goto((tmp_path / "sheet.html").as_uri())
    page.get_by_role("combobox").select_option(index=1)
    assert "Member 2, of group bottom" in page.locator(".mh-working:visible").inner_text()


def test_a_share_link_and_an_export_reopen_the_same_mode(visitor, voila, tmp_path):
    page = visitor.open(voila.url("studio.ipynb", "problem=bridge-37-frequency&evaluations=600"))
    visitor.set("Show", "mode shapes")
    visitor.set("Mode", 3)
    page.locator(".mh-heading", has_text="Mode 3").wait_for()
    picture = visitor.drawn()
    saved(visitor, "Export HTML").save_as(tmp_path / "mode.html")
    visitor.press("Share link")
    visitor.open(page.get_by_label("Share link").input_value())
    assert visitor.drawn() == picture

    visitor.open((tmp_path / "mode.html").as_uri())
    assert visitor.drawn() == picture
    visitor.scrub(17)
    visitor.press("Play")
    page.wait_for_function("+document.querySelector('.mh-player').dataset.frame < 17")  # it loops
