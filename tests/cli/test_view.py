"""What the window puts on a screen of its own."""

import contextlib
import ctypes
import os
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab
from results import pixels
from writers import write_volume

WIDTH, HEIGHT = 1000, 600


@pytest.fixture
def display(monkeypatch, tmp_path):
    command = f"Xvfb -displayfd 1 -noreset -nolisten tcp -screen 0 {WIDTH}x{HEIGHT}x24"
    with subprocess.Popen(command.split(), stdout=subprocess.PIPE, text=True) as server:
        name = ":" + server.stdout.readline().strip()
        monkeypatch.setenv("DISPLAY", name)
        monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
        monkeypatch.setenv("SPHERMITE_VALIDATE", "1")
        monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
        yield name
        server.terminate()


def xdotool(words):
    subprocess.run(["xdotool", *words.split()], check=True, stdout=subprocess.DEVNULL, timeout=120)


@contextlib.contextmanager
def window(*arguments):
    command = [os.environ["SPHERMITE_TOOL"], "view", "--size", f"{WIDTH}x{HEIGHT}", *arguments]
    with open("log", "w") as log, subprocess.Popen(command, stdout=log, stderr=log) as viewer:
        try:
            xdotool("search --sync --onlyvisible --name Sphermite windowmove 0 0 windowfocus --sync")
            yield
            xdotool("key q")
            assert viewer.wait(60) == 0
        finally:
            viewer.kill()
    assert "validation" not in Path("log").read_text()


def screen_once(display, is_ready):
    """The screen, once it is ready and has come to rest."""
    last = None
    for _ in range(300):
        screen = np.asarray(ImageGrab.grab(xdisplay=display), int)
        if np.array_equal(screen, last):
            return screen
        last = screen if is_ready(screen) else None
        time.sleep(0.5)
    pytest.fail("the screen never showed what was expected\n" + Path("log").read_text())


@pytest.mark.parametrize("key, status", [("r", "hermite"), ("c", "against")], ids=["whole", "split"])
def test_a_moving_view_is_the_still_one_without_antialiasing(display, key, status):
    def difference(a, b):
        return np.sqrt(np.mean((a - b)[:, 270:] ** 2))

    with window("--background", "204060"):
        xdotool(f"mousemove 700 400 key {key}")
        home = screen_once(display, lambda screen: status in Path("log").read_text() and screen[:, 270:].max() > 200)
        xdotool("mousedown 1 mousemove 780 360")
        moving = screen_once(display, lambda screen: difference(screen, home) > 10)
        xdotool("mouseup 1")
        still = screen_once(display, lambda screen: difference(screen, moving) > 0)
    assert difference(moving, still) < difference(home, still) / 3
    assert tuple(moving[-1, -1]) == tuple(still[-1, -1]) == (0x20, 0x40, 0x60)
    assert np.abs((moving - still)[:, 270:].mean(axis=(0, 1))).max() < 1


def test_a_second_volume_colours_the_window_and_its_screenshot(display):
    def has_red_and_blue(part):
        return (part[..., 0] > part[..., 2] + 100).any() and (part[..., 2] > part[..., 0] + 100).any()

    write_volume("a.nii", np.tile([0, 1, 0], (3, 3, 1, 1)))
    write_volume("t.nii", np.arange(-4, 5).reshape(3, 3, 1))
    with window("a.nii", "--kind", "peaks", "--color-by", "t.nii", "--weight", "t.nii", "--zoom", "0.5"):
        xdotool("mousemove 700 400 key s")
        screen = screen_once(display, lambda screen: Path("sphermite-1.png").exists() and screen[:, 270:].max() > 200)
    for picture in screen, pixels("sphermite-1.png"):
        assert has_red_and_blue(picture[100:500, 300:]) and has_red_and_blue(picture[520:, 700:])


def test_mouse_and_keys_drive_the_window(display):
    subprocess.run([Path(__file__).with_name("drive_window.sh"), os.environ["SPHERMITE_TOOL"]], check=True, timeout=300)


def set_dots_per_inch(display, dots):
    """As a desktop does it: in the resources of the root window."""
    x11 = ctypes.CDLL("libX11.so.6")
    x11.XOpenDisplay.restype, x11.XDefaultRootWindow.restype = ctypes.c_void_p, ctypes.c_ulong
    connection = ctypes.c_void_p(x11.XOpenDisplay(display.encode()))
    root, resources, string = map(ctypes.c_ulong, (x11.XDefaultRootWindow(connection), 23, 31))
    text = f"Xft.dpi:\t{dots}\n".encode()
    x11.XChangeProperty(connection, root, resources, string, 8, 0, text, len(text))
    x11.XCloseDisplay(connection)


def test_the_panel_grows_with_the_screens_density(display):
    def panel_width(screen):
        columns = np.flatnonzero(screen[14].min(axis=1) < 255)
        return np.ptp(columns) if columns.size else 0

    widths = []
    for dots in 96, 192:
        set_dots_per_inch(display, dots)
        with window("--background", "ffffff", "--no-letters", "--zoom", "0.1"):
            widths.append(panel_width(screen_once(display, lambda screen: 0 < panel_width(screen) < 0.9 * WIDTH)))
    assert widths[1] == pytest.approx(2 * widths[0], abs=4)
