"""Run the main jobs on the monotrend that this Python has installed, away from the checkout.

It needs only the package's own dependencies. Name some jobs to run only those.
"""

import csv
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import traceback
from contextlib import chdir, suppress
from functools import partial
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import xlsxwriter

NILE = Path(__file__).resolve().parents[2] / "examples" / "nile.csv"
FALLING = "Decreasing trend detected"


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr, done.stderr
    assert "Warning:" not in done.stderr, done.stderr
    return done.stdout


def command(line, prints="", writes=None):
    output = python("-m", "monotrend", *line.split())
    assert prints in output, output
    assert writes is None or Path(writes).stat().st_size > 0


def script(text, prints):
    output = python("-c", f"import monotrend, numpy as np, pandas as pd; {text}")
    assert prints in output, output


def report():
    for name in ("wells.html", "wells.xlsx"):
        line = f"report wells.csv --by well,constituent --out {name}"
        command(line, "could be classed", writes=name)
    page = Path("wells.html").read_text(encoding="utf-8")
    assert "<figure" in page
    assert "@media print" in page


def serve():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    direct = build_opener(ProxyHandler({}))

    def ask(path, body=None, kind="application/json"):
        request = Request(f"http://127.0.0.1:{port}{path}", body, {"Content-Type": kind})
        with direct.open(request, timeout=60) as response:
            return response.read()

    def is_ready():
        with suppress(OSError):
            return ask("/healthz")

    line = f"-m monotrend serve --host 127.0.0.1 --port {port} --workers 1"
    with Path("server.log").open("w") as log:
        server = subprocess.Popen([sys.executable, *line.split()], stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + 1800
        while not is_ready():
            assert server.poll() is None, Path("server.log").read_text()
            assert time.monotonic() < deadline, "The service did not become ready."
            time.sleep(0.5)
        body = json.dumps({"values": [flow for _, flow in nile_rows()]}).encode()
        assert json.loads(ask("/v1/trend", body))["n"] == 100
        part = b'Content-Disposition: form-data; name="file"; filename="nile.xlsx"'
        upload = b"--cut\r\n%b\r\n\r\n%b\r\n--cut--\r\n" % (part, Path("nile.xlsx").read_bytes())
        assert b"decreasing" in ask("/v1/trend/file", upload, "multipart/form-data; boundary=cut")
        assert "/v1/trend" in json.loads(ask("/openapi.json"))["paths"]
        assert all(ask(path) for path in ("/", "/docs", "/metrics"))
    finally:
        server.terminate()
        server.wait(60)


# They run in this order, in a folder that holds what `write_inputs` wrote.
JOBS = {
    "library": partial(
        script,
        "print(monotrend.trend_test(pd.read_csv('nile.csv', index_col='year')['flow']))",
        FALLING,
    ),
    "file": partial(command, "test nile.csv", FALLING),
    "code-page": partial(command, "test nile-1252.csv", FALLING),
    "xlsx": partial(command, "test nile.xlsx", FALLING),
    "plot": partial(command, "test nile.csv --plot nile.png", writes="nile.png"),
    "report": report,
    "live": partial(command, "test nile.csv --source live", FALLING),
    "batch": partial(
        script,
        "rising = pd.DataFrame(np.random.default_rng(0).normal(5, size=(50, 200)).cumsum(0)); "
        "print(monotrend.trend_test_many(rising).to_frame()['slope_estimate'].round().median())",
        "5.0",
    ),
    "grid": partial(
        command,
        "grid temperature.nc --aggregate year --out trends.nc --plot map.png",
        "Of 417 cells tested",
        writes="map.png",
    ),
    "grid-chunks": partial(
        script,
        "import xarray as xr; xr.open_dataset('temperature.nc').to_netcdf('3.nc', engine='scipy'); "
        "chunked = xr.open_dataset('3.nc', chunks={'lat': 5}); "
        "print(int(monotrend.trend_test_grid(chunked, aggregate='year').slope.count()))",
        "417",
    ),
    "change": partial(command, "change nile.csv --plot shift.png", "after 1898", "shift.png"),
    "power": partial(command, "power --n 30 --slope 0.05", "power"),
    "serve": serve,
    "tables-build": partial(
        command,
        "tables build --out made --n 40 --permutations 2000 --workers 1",
        writes="made/manifest.txt",
    ),
    "tables-verify": partial(command, "tables verify made"),
}


def nile_rows():
    with NILE.open() as file:
        return [(int(row["year"]), float(row["flow"])) for row in csv.DictReader(file)]


def write_inputs():
    shutil.copy(NILE, "nile.csv")
    shutil.copy(NILE.with_name("wells.csv"), "wells.csv")
    shutil.copy(NILE.with_name("temperature.nc"), ".")
    text = NILE.read_text().replace("year,flow", "année,débit mesuré")
    Path("nile-1252.csv").write_text(text, encoding="cp1252")
    with xlsxwriter.Workbook("nile.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate([("year", "flow"), *nile_rows()]):
            sheet.write_row(number, 0, row)


def main(names):
    os.environ["PYTHONUTF8"] = "1"
    failed = []
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        write_inputs()
        for name in names:
            try:
                JOBS[name]()
            except Exception:
                traceback.print_exc()
                failed.append(name)
            print(f"{name}: {'FAILED' if name in failed else 'ok'}", flush=True)
    return f"These jobs failed: {', '.join(failed)}." if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or JOBS))
