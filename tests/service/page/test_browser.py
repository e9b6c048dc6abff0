"""The page in real Chromium, against the real server.

CHROMIUM names the browser where it is not on PATH. REQUIRE_BROWSER=1 makes its absence a failure.
"""

import csv
import json
import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from openpyxl import Workbook
from playwright.sync_api import expect, sync_playwright

NILE = Path(__file__).parents[3] / "examples/nile.csv"
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
PATIENCE = 60_000  # ms; it only keeps a failure from hanging


@pytest.fixture(scope="module")
def browser():
    names = [os.environ["CHROMIUM"]] if os.environ.get("CHROMIUM") else BROWSERS
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") == "1" else pytest.skip
        stop("There is no browser to test the page in: install Chromium, or set CHROMIUM.")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture
def page(browser, server):
    """Fails a test whose page throws, breaks its security policy or asks another host."""
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        page, complaints, asked = context.new_page(), [], []
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("console", lambda message: complaints.append(message.text))
        page.on("request", lambda request: asked.append(request.url.removeprefix("blob:")))
        page.goto(server.url)
        page.get_by_role("button", name="The Nile").wait_for()
        yield page
    assert [text for text in complaints if not text.startswith("Failed to load resource")] == []
    assert [url for url in asked if not url.startswith((server.url, "data:"))] == []


def upload(page, text, name="data.csv"):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("#file").set_input_files(file)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def downloaded(page, kind):
    with page.expect_download() as download:
        press(page, kind)
    return download.value.path().read_bytes()


def error_beside(page, control):
    return page.locator(f".field:has(#{control}) > .error")


def plot_size(page):
    plot = page.locator("#plot")
    expect(plot).to_be_visible()
    return plot.evaluate("img => img.decode().then(() => [img.naturalWidth, img.naturalHeight])")


def test_an_upload_leads_to_a_verdict_a_plot_and_downloads(page):
    page.locator("#file").set_input_files(NILE)
    expect(page.locator("#verdict")).to_have_text("Decreasing trend")
    expect(page.locator("#preview-table")).to_contain_text("1120")
    expect(page.locator("#figures")).to_contain_text("−2.6")
    expect(page.locator("#summary")).to_contain_text("−2.6 per year")
    width, height = plot_size(page)
    assert width > height > 100
    expect(page.locator("#methods li")).to_have_count(3)
    expect(page.locator("#why")).to_contain_text("Neighbouring values are alike")

    assert json.loads(downloaded(page, "JSON"))["mann_kendall"]["s"] == -1387
    assert b"-1387" in downloaded(page, "CSV")
    assert downloaded(page, "PNG").startswith(b"\x89PNG")
    assert downloaded(page, "PDF").startswith(b"%PDF")
    expect(page.locator("#code")).to_contain_text("trend_test_file('nile.csv', period='auto')")
    press(page, "curl")
    expect(page.locator("#code")).to_contain_text("/v1/trend/file \\ -F file=@nile.csv")


def test_a_pasted_column_is_tested_by_keyboard_alone(page):
    def tab_to(selector):
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.evaluate("wanted => document.activeElement.matches(wanted)", selector):
                return
        pytest.fail(f"The keyboard does not reach {selector}.")

    tab_to("#file")
    tab_to("summary")
    page.keyboard.press("Enter")
    tab_to("#pasted")
    page.keyboard.type("\n".join(str(i + 3 * (i % 3)) for i in range(20)))
    tab_to("#use-pasted")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_have_text("Increasing trend")
    tab_to("#about-test summary")
    page.keyboard.press("Enter")
    tab_to("#method")
    page.keyboard.press("End")
    expect(page.locator("#summary")).to_contain_text("classical")
    tab_to("#run")
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).to_be_focused()
    tab_to("[data-figure=svg]")


def test_a_dropped_monitoring_file_leads_by_buttons_to_a_downloaded_report(page):
    benzene = [900, 610, 700, 340, 200, 220, 90, 40, 30, 8]
    toluene = [9, 7, 8, 5, 4, 3, "<2", "<2", "<1", "<1"]
    rows = [
        f"{well},{name},{2010 + i}-06-01,{x}\n"
        for well, step in (("MW-1", 1), ("MW-2", -1))
        for name, values in (("benzene", benzene), ("toluene", toluene), ("level", range(10)))
        for i, x in enumerate(values[::step])
    ]
    files = page.evaluate_handle(
        "t => { const d = new DataTransfer(); d.items.add(new File([t], 'site.csv')); return d; }",
        "well,constituent,date,result\n" + "".join(rows),
    )
    page.dispatch_event("#drop", "drop", {"dataTransfer": files})
    expect(page.locator("main")).to_contain_text("or set “One series for each” to none")
    press(page, "Test one series for each well and constituent")
    expect(page.locator("#batch-rows tr")).to_have_count(6)
    page.locator("#selection summary").click()
    page.get_by_label("Column of the condition").select_option("constituent")
    page.get_by_label("Is, or is not").first.select_option("!=")
    page.get_by_label("Entries").first.fill("level")
    page.keyboard.press("Enter")
    expect(page.locator("#batch-rows tr")).to_have_count(4)
    page.locator("#batch").get_by_role("button", name="Compare non-detects pairwise").click()
    press(page, "Use the log scale")
    expect(page.locator("#batch-rows tr").nth(1)).to_contain_text(re.compile(r"−[\d.]+%"))

    page.get_by_text("Title and standards").click()
    page.get_by_label("Title", exact=True).fill("The <old> works")
    page.get_by_label("Standards to draw").fill("lead=5")
    press(page, "Make the report")
    expect(error_beside(page, "report-status")).to_contain_text("lead")
    page.get_by_label("Standards to draw").fill("benzene=5")
    report = downloaded(page, "Make the report").decode()
    expect(page.locator("#report-status")).to_have_text("Saved as site-report.html.")
    assert "The &lt;old&gt; works" in report
    assert report.count("<svg") >= 4
    table = csv.DictReader(downloaded(page, "As CSV").decode("utf-8-sig").splitlines())
    assert [(row["well"], row["s"], row["class"]) for row in table] == [
        ("MW-1", "-41", "decreasing"),
        ("MW-1", "-37", "decreasing"),
        ("MW-2", "41", "increasing"),
        ("MW-2", "37", "increasing"),
    ]


def test_a_yearly_cycle_is_allowed_for_unless_the_user_says_not(page):
    press(page, "Monthly seasons")
    expect(page.locator("#subject")).to_contain_text("seasonal test")
    page.get_by_text("Season by season").click()
    expect(page.locator("#groups-table tbody tr")).to_have_count(12)
    page.locator("#about-values summary").click()
    page.get_by_label("Seasons", exact=True).select_option("")
    expect(page.locator("#subject")).to_contain_text("global test")
    press(page, "Allow for 12 seasons")
    expect(page.locator("#subject")).to_contain_text("seasonal test")


def test_each_further_question_gets_its_own_answer(page):
    press(page, "Six streams")
    expect(page.locator("#verdict")).to_have_text("Increasing regional trend")
    expect(page.locator("#groups-table tbody tr")).to_have_count(6)
    expect(page.locator("#homogeneity")).to_contain_text("no clear difference")
    press(page, "Show the older corrections")
    expect(page.locator("#older-table")).to_contain_text("Hirsch-Slack")

    press(page, "Nitrate and flow")
    expect(page.locator("#verdict")).to_have_text("Increasing trend beyond flow")

    press(page, "The Nile")
    expect(page.locator("#verdict")).to_have_text("Decreasing trend")
    page.get_by_label("Did the level shift").check()
    expect(page.locator("#verdict")).to_have_text("A fall in level")
    expect(page.locator("#figures")).to_contain_text("1898")
    expect(page.locator("#report")).to_be_hidden()
    page.get_by_label("common to all the sites").check()
    expect(error_beside(page, "by")).to_contain_text("needs several sites")


def test_daily_flows_become_each_years_low_flow_in_a_span(page):
    days = np.arange("2001-01-01", "2011-01-01", dtype="M8[D]")
    years = days.astype("M8[Y]").astype(int) - 30
    flows = 100 - 2 * years + np.arange(len(days)) % 7  # each week's mean is 103 less the trend
    upload(page, "date,flow\n" + "".join(map("{},{}\n".format, days, flows)))
    page.locator("#selection summary").click()
    page.get_by_label("Aggregate", exact=True).select_option("year")
    page.get_by_label("Aggregate to").select_option("min")
    page.get_by_label("Moving mean").fill("7")
    page.get_by_label("From", exact=True).fill("2003")
    page.locator("#about-values summary").click()
    page.get_by_label("Slope per").select_option("decade")
    expect(page.locator("#code")).to_contain_text("rolling=7")
    expect(page.locator("#summary")).to_contain_text("n = 8). Sen's slope is −20 per decade")
    plot_size(page)


def test_a_batch_fits_a_phone_and_each_series_opens(page):
    page.set_viewport_size({"width": 360, "height": 740})
    press(page, "Six wells")
    expect(page.locator("#batch-verdict")).to_be_in_viewport()
    expect(page.locator("#batch-rows tr")).to_have_count(6)
    press(page, "MW-5")
    expect(page.locator("#subject")).to_contain_text("MW-5")
    expect(page.locator("#warnings")).to_contain_text("detect")
    width, height = plot_size(page)
    assert width < height
    assert b"MW-5: nitrate" in downloaded(page, "SVG")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_each_ambiguity_is_asked_about_with_a_button_for_each_answer(page):
    upload(page, "date,a,b\n" + "".join(f"01/{i:02}/2020,{i * i},{20 - i}\n" for i in range(1, 13)))
    expect(page.locator("#refusal")).to_contain_text("“Values”")
    press(page, "Test b")
    expect(page.locator("#refusal")).to_contain_text("“Day first (3 April)”")
    press(page, "Day first (3 April)")
    expect(page.locator("#date_order")).to_have_value("dmy")
    expect(page.locator("#verdict")).to_have_text("Decreasing trend")
    expect(page.locator(".error")).to_have_count(0)


def test_a_refused_option_is_marked_and_the_old_result_goes(page):
    press(page, "Monthly seasons")
    expect(page.locator("#methods")).to_contain_text("no seasonal test")
    for part in ("about-values", "about-test"):
        page.locator(f"#{part} summary").click()
    page.get_by_label("Seasons", exact=True).select_option("12")
    page.get_by_label("Method", exact=True).select_option("romano-tirlea")
    expect(page.locator("#refusal")).to_contain_text("no seasonal test")
    expect(page.locator("#result")).to_be_hidden()

    page.get_by_label("over short spans").check()
    expect(page.locator("#subject")).to_contain_text("local test")
    page.locator("#order").fill("many")
    page.keyboard.press("Enter")
    expect(page.locator("#order")).to_have_accessible_description(re.compile("whole number"))

    upload(page, "")
    expect(error_beside(page, "file")).to_be_visible()
    expect(page.locator("#settings")).to_be_hidden()


def test_a_workbooks_sheet_of_months_is_read_wide_and_aggregated(page, tmp_path):
    book = Workbook()
    for row in [("year", "level"), *((2000 + i, -i) for i in range(10))]:
        book.active.append(row)
    sheet = book.create_sheet("Months")
    sheet.append(re.findall(r"\w+", "Year Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"))
    for i in range(15):
        sheet.append([2000 + i, *(3 * i + month % 5 for month in range(12))])
    book.save(tmp_path / "book.xlsx")

    page.locator("#file").set_input_files(tmp_path / "book.xlsx")
    page.get_by_label("Sheet", exact=True).select_option("Months")
    page.get_by_label("The columns are times").check()
    expect(page.locator("#summary")).to_contain_text("n = 180")
    page.get_by_text("Rows, years, months").click()
    page.get_by_label("Aggregate", exact=True).select_option("year")
    page.get_by_label("Aggregate to").select_option("max")
    expect(page.locator("#code")).to_contain_text("aggregate='year:max'")
    expect(page.locator("#summary")).to_contain_text("n = 15). Sen's slope is 3 per")


def test_several_columns_name_a_series_and_their_text_stays_text(page):
    markup = "<img src=x><b>bold"
    rows = [f"{site},{markup},{2000 + i},{i * i}\n" for site in "AB" for i in range(9)]
    rows.append(f"C,{markup},2000,1\n")
    upload(page, f'site,"kind, of",year,{markup}\n' + "".join(rows), f"{markup}.csv")
    page.get_by_label("One series for each").select_option(label="Several columns…")
    for name in ("site", "kind, of"):
        page.locator("#by-several").get_by_label(name).check()
    expect(page.locator("#subject")).to_contain_text(f"A / {markup}")
    expect(page.locator("#batch-summary")).to_contain_text("1 more could not be tested")
    expect(page.locator("main b, main img:not(#plot)")).to_have_count(0)
    page.get_by_label("One series for each").select_option("none")
    expect(page.locator("#code")).to_contain_text("result.plot(")
    expect(page.locator("#batch")).to_be_hidden()


def test_several_value_columns_are_a_batch(page):
    upload(page, "year,MW1,MW2\n" + "".join(f"{2000 + i},{i * i},{i * 5 % 7}\n" for i in range(9)))
    page.locator("#value").select_option(label="Several columns…")
    for name in ("MW1", "MW2"):
        page.locator("#value-several").get_by_label(name).check()
    expect(page.locator("#batch tbody tr")).to_have_count(2)
    expect(page.locator("#subject")).to_have_text("MW1 · global test")
    expect(page.locator("#code")).not_to_contain_text("result.plot(")


def test_the_api_reference_draws_itself_with_no_network(page, server):
    page.goto(f"{server.url}/docs")
    expect(page.get_by_text("Plan a study")).to_be_visible()


def test_a_slow_answer_never_replaces_a_newer_one(page):
    held = []
    page.route("**/page/analysis", lambda route: held.append(route), times=1)
    with page.expect_request("**/page/analysis"):
        press(page, "The Nile")
    with page.expect_event("requestfailed"):
        press(page, "Persistent noise")
    expect(page.locator("#verdict")).to_have_text("No trend detected")


def test_a_service_that_has_gone_is_reported_and_can_be_tried_again(page):
    page.route("**/page/analysis", lambda route: route.abort(), times=1)
    press(page, "The Nile")
    expect(page.locator("#refusal")).to_contain_text("did not answer")
    press(page, "Show the result")
    expect(page.locator("#verdict")).to_have_text("Decreasing trend")
