import doctest
import importlib
import multiprocessing
import pickle
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import nibabel
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image

import sphermite

SOURCE = Path(__file__).resolve().parents[2]


def pixels(path):
    return np.asarray(Image.open(path).convert("RGBA"))


def test_glyphs_equal_the_tools(tool, data):
    fod, fa = data / "brain_crop_fod.nii.gz", data / "brain_crop_fa.nii.gz"
    tool(
        "glyphs", fod, "--underlay", fa, "--slice", "coronal", "--size", "400x320", "--color", "sign", "-o", "tool.png"
    )
    options = dict(slice="coronal", size=(400, 320), color="sign")
    image, anatomy = nibabel.load(fod), nibabel.load(fa)
    for picture in (
        sphermite.glyphs(fod, underlay=fa, **options),
        sphermite.glyphs(image, underlay=anatomy, **options),
        sphermite.glyphs(image.get_fdata().copy("C"), affine=image.affine, underlay=anatomy.get_fdata(), **options),
    ):
        picture.save("ours.png")
        assert_array_equal(pickle.loads(pickle.dumps(picture)), pixels("tool.png"))
        assert_array_equal(pixels("ours.png"), pixels("tool.png"))


def test_bodies_and_pages_equal_the_tools(tool):
    rock = sphermite.bake(terrain="asteroid", resolution=15, mips=True)
    rock.save("rock.ktx2")
    tool("render", "rock.ktx2", "--size", "90x70", "--sun=-1,0,1", "--shadows", "-o", "tool.png")
    assert_array_equal(sphermite.render(rock, size=(90, 70), sun=(-1, 0, 1), shadows=True), pixels("tool.png"))
    tool("render", "rock.ktx2", "-o", "tool.html")
    page = sphermite.render_page("rock.ktx2")
    assert page.html == Path("tool.html").read_text()
    assert page._repr_html_().count("<") == 2


def test_drawing_after_a_fork_is_refused():
    sphermite.glyphs(size=(8, 8))
    with multiprocessing.get_context("fork").Pool(1) as pool, pytest.raises(RuntimeError, match="spawn"):
        pool.apply_async(sphermite.glyphs).get(60)


def test_docstring_examples_run():
    modules = [importlib.import_module(f"sphermite.{found.name}") for found in pkgutil.iter_modules(sphermite.__path__)]
    results = [doctest.testmod(module) for module in [sphermite, *modules]]
    assert sum(result.attempted for result in results) > 15 and not any(result.failed for result in results)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples_run(page):
    examples = re.findall(r"```python\n(.*?)```", (SOURCE / page).read_text(), re.DOTALL)
    assert examples and SOURCE / "python" not in Path(sphermite.__file__).parents
    subprocess.run([sys.executable, "-c", "\n".join(examples)], check=True)


@pytest.mark.parametrize("name", ["dipy_to_figure", "earth_slopes", "grid_to_track"])
def test_notebooks_run(name, data, monkeypatch):
    # The system's kernel starts the system's interpreter.
    monkeypatch.setenv("PYTHONPATH", str(Path(sphermite.__file__).parents[1]))
    notebook = SOURCE / f"examples/notebooks/{name}.ipynb"
    subprocess.run(
        [sys.executable, "-m", "nbconvert", "--to=notebook", "--execute", "--output-dir=.", notebook], check=True
    )
    assert "image/png" in Path(notebook.name).read_text()
