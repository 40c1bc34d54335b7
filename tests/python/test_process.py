"""The package as a guest in someone's process, and what it stores."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import sphermite

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"


def run_python(code):
    done = subprocess.run(
        [sys.executable, "-c", "import numpy as np, sphermite\n" + code], capture_output=True, text=True
    )
    assert done.returncode == 0 and not done.stderr, done.stderr
    return done.stdout


def rock():
    return sphermite.bake(terrain="asteroid", resolution=15)


#: Each of these would take ten seconds or more, so one that ends soon has stopped early.
LONG_CALLS = {
    "bake": lambda: sphermite.bake(terrain="planet", resolution=3000),
    "render": lambda: sphermite.render(rock(), size=(16000, 16000), antialias=4, shadows=True, count=50),
    "glyphs": lambda: sphermite.glyphs(size=(16000, 16000), antialias=4),
    "SH.sample": lambda: sphermite.SH(np.ones(1001**2)).sample(np.broadcast_to(np.float32(1), (2 * 10**8, 3))),
}


@pytest.mark.parametrize("call", LONG_CALLS.values(), ids=LONG_CALLS)
def test_ctrl_c_stops_the_work_itself(call):
    """It counts this process's own CPU time, which a busy machine does not stretch."""
    asked = []
    # A shell's background job starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def interrupt_once_at_work(start):
        while time.process_time() < start + 2:
            time.sleep(0.05)
        asked.append(time.process_time())
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt_once_at_work, args=[time.process_time()], daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        call()
    assert time.process_time() - asked[0] < 3


def healpix_with_voids():
    pixels = np.arange(12 * 1024**2, dtype=float)
    pixels.reshape(4, -1)[1] = np.nan
    return lambda: sphermite.Healpix(pixels, nest=True).sample([0, 0, 1])


def sh_of_degree_5000():
    alm = np.ones(5001 * 5002 // 2, complex)
    return lambda: sphermite.SH(alm).sample([0, 0, 1])


@pytest.mark.parametrize("prepare", [healpix_with_voids, sh_of_degree_5000])
def test_a_signal_is_heard_all_through_the_set_up(prepare):
    """The longest deafness, in CPU time of the thread that hears."""
    call, heard = prepare(), []
    before = signal.signal(signal.SIGALRM, lambda *_: heard.append(time.thread_time()))
    heard.append(time.thread_time())
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert np.diff([*heard, time.thread_time()]).max() < 1.5


@pytest.mark.parametrize(
    "work",
    [
        "table.sample(np.ones((100000, 3)))",
        "sphermite.bake(lambda d: np.sin(d[:, 0]))",
        "sphermite.glyphs(size=(64, 64))",
    ],
)
def test_a_daemon_thread_may_be_at_work_as_the_interpreter_exits(work):
    code = f"""
import threading, time
table, started = sphermite.bake(lambda d: d[:, 0]), threading.Event()
def loop():
    while True:
        {work}
        started.set()
threading.Thread(target=loop, daemon=True).start()
started.wait()
print("done")"""
    assert all(run_python(code) == "done\n" for _ in range(3))


@pytest.mark.parametrize("before", ["", "from osgeo import gdal"], ids=["ours first", "theirs first"])
def test_the_users_gdal_keeps_all_its_drivers(before):
    Path("a.asc").write_text("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 30\n1 2\n3 4\n")
    subprocess.run(["gdal_translate", "-q", "-a_srs", "EPSG:32633", "a.asc", "a.tif"], check=True)
    read = 'sphermite.bake("a.tif", layout="heightfield")'
    count = 'from osgeo import gdal\nprint(gdal.GetDriverCount(), gdal.Open("a.tif").RasterXSize)'
    assert run_python(f"{before}\n{read}\n{count}\n{read}\n{count}") == 2 * run_python(count)


@pytest.mark.parametrize("layout", ["cube", "heightfield"])
def test_attributes_survive_save_and_pickling(layout):
    table = sphermite.bake(np.ones((4, 8)), layout=layout)
    table.attributes["crédit"] = 'line one\n"two"'
    del table.attributes["source"]
    table.save("a.ktx2")
    assert sphermite.load("a.ktx2").attributes == pickle.loads(pickle.dumps(table)).attributes == table.attributes
    table.attributes["year"] = 2020
    with pytest.raises(TypeError, match="attributes"):
        table.save("a.ktx2")


def test_pickles_of_version_1_open_whole():
    stored = pickle.loads((FIXTURES / "v1-python.pickle").read_bytes())
    assert stored["map"].sample([0, 3, 4])[0] == pytest.approx(0.8, abs=0.01) and 0 < stored["map"].error.largest < 0.02
    assert stored["grid"].sample([1.5, 1])[0] == pytest.approx(1.5, abs=1e-3)
    assert stored["sh"].sample([0, 3, 4])[0] == pytest.approx(0.8)
    assert stored["probe"].irradiance([0, 0, 1])[0] == pytest.approx(np.pi, abs=0.01)
    assert stored["code"] == sphermite.OctahedralCode(16) and stored["page"].html == "<p>"
    assert stored["mesh"].triangles == [[0, 0, 0]]
