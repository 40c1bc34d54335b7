"""The keywords are the toolkit's table of options."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import sphermite

SOURCE = Path(__file__).resolve().parents[2]
#: Each function, its command, and the parameters that are its own.
FUNCTIONS = [
    (sphermite.bake, "bake", {"source", "threads"}),
    (sphermite.glyphs, "glyphs", {"volume", "affine"}),
    (sphermite.glyphs_page, "glyphs", {"volume", "affine"}),
    (sphermite.render, "render", {"table"}),
    (sphermite.render_page, "render", {"table"}),
    (sphermite.shaders, "shaders", {"folder", "source"}),
]
FOR_THE_TOOL_ALONE = {"help", "output", "compress", "gbuffer", "stats", "repeat"}


@pytest.mark.parametrize("function, command, own", FUNCTIONS)
def test_signatures_and_docstrings_have_the_tools_flags(tool, function, command, own):
    flags = re.findall(r"^  (?:-\w,)?--([a-z-]+)", tool(command, "--help").stdout, re.MULTILINE)
    parameters = inspect.signature(function).parameters
    assert parameters.keys() - own == {flag.replace("-", "_") for flag in flags} - FOR_THE_TOOL_ALONE
    assert set(re.findall(r"^(\w+) : .*\n +\S", inspect.getdoc(function), re.MULTILINE)) == parameters.keys()
    for option in sphermite._native.options[command]:
        default = parameters[option["name"]].default
        assert str(int(default) if isinstance(default, bool) else default) == (option["default"] or "None")


@pytest.mark.parametrize("value", [False, None, True, 1, "a"])
@pytest.mark.parametrize("function", [function for function, _, _ in FUNCTIONS])
def test_an_unknown_keyword_is_a_type_error_whatever_its_value(function, value):
    with pytest.raises(TypeError, match="shadoes"):
        function(None, shadoes=value)


def test_every_word_of_the_table_has_a_meaning():
    """A word that the toolkit cannot look up would be a RuntimeError."""
    calls = {
        "bake": lambda **keywords: sphermite.bake(np.ones((4, 8)), 2, **keywords),
        "glyphs": lambda **keywords: sphermite.glyphs_page(np.ones((1, 1, 1, 6)), **keywords),
        "render": lambda **keywords: sphermite.render_page(np.ones((4, 8)), **keywords),
    }
    taken = 0
    for command, call in calls.items():
        for option in sphermite._native.options[command]:
            for word in option["words"]:
                try:
                    call(**{option["name"]: word})
                    taken += 1
                except (ValueError, TypeError) as error:
                    assert "expected one of" not in str(error)
    assert taken > 60


def test_errors_spell_keywords_and_carry_their_option():
    with pytest.raises(ValueError, match="^max_resolution: expected a whole number from 1 to 8192") as caught:
        sphermite.bake(terrain="planet", max_resolution=0)
    assert caught.value.option == "max_resolution"
    with pytest.raises(ValueError, match="resolution excludes tolerance"):
        sphermite.bake(terrain="planet", resolution=4, tolerance=1)
    with pytest.raises(ValueError, match='^the array: .*use layout="heightfield"'):
        sphermite.bake(np.ones((9, 9)))
    with pytest.raises(TypeError, match="'seed' for a function"):
        sphermite.bake(lambda d: d[:, 0], seed=2)


def test_a_files_name_is_never_taken_for_a_flag_or_for_data_in_memory():
    Path("the array: --no-color.txt").write_text("words")
    with pytest.raises(OSError, match="^the array: --no-color.txt: "):
        sphermite.bake("the array: --no-color.txt")


def test_values_may_be_written_as_for_the_tool():
    def page(**keywords):
        return sphermite.glyphs_page(**keywords).html

    assert page(region=np.s_[2:5, 3, :], azimuth=np.float32(0.1), letters=False) == page(
        region="2:4,3,:", azimuth="0.1", no_letters=1, mosaic=False
    )
    assert sphermite.glyphs(size="20x10").__array__().shape == (10, 20, 4)


def test_the_manuals_python_passes_mypy():
    pages = [SOURCE / "README.md", *(SOURCE / "docs").glob("*.md")]
    for page in pages:
        if examples := re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
            Path(page.stem.replace("-", "_") + "_page.py").write_text("\n".join(examples))
    Path("mypy.ini").write_text(
        "[mypy]\nstrict = True\nallow_untyped_calls = True\n"
        "[mypy-xarray.*,healpy.*]\nfollow_imports = skip\nignore_missing_imports = True\n"
    )
    subprocess.run([sys.executable, "-m", "mypy", *Path().glob("*_page.py")], check=True)
