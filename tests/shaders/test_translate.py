"""The translator's committed files, and its refusals."""

import subprocess
import sys
from pathlib import Path

import pytest
from translate.reader import SHADERS, read_files, read_library
from translate.reference import is_public
from translate.tree import TranslationError, definitions_in
from translate.wgsl import Wgsl


def translated(text):
    Path("own.glsl").write_text(text)
    return Wgsl().files(read_files([Path("own.glsl")]))


@pytest.mark.parametrize("path", ["hlsl/sphermite.hlsl", "wgsl/sphermite.wgsl", "../docs/shader-reference.md"])
def test_a_committed_file_is_what_the_glsl_gives(path):
    fresh = Path(Path(path).name).resolve()
    subprocess.run([sys.executable, "-m", "translate", fresh], check=True, cwd=SHADERS)
    assert fresh.read_text() == (SHADERS / path).read_text(), f"in shaders, run: python3 -m translate {path}"


def test_the_reference_explains_every_public_function_and_its_structs():
    page = (SHADERS.parent / "docs/shader-reference.md").read_text()
    for function in filter(is_public, definitions_in(read_library())):
        assert function.comments and f"{function.type} {function.name}(" in page, function.name
        assert all(f"{fetch.type} {fetch.name}(" in page for fetch in function.fetches())
        for type in {function.type, *(each.type for each in function.parameters)}:
            assert not type.startswith("Sphermite") or f"struct {type} {{" in page


def test_comments_and_the_order_of_operations_stay():
    assert translated("""
// Why.
int f(int a, inout int b) {
    // How.
    a = a - (b - 1) << 2 | b; // Beside.
    b = a < b || a > 3 && b > 1 ? a : b;
    return a;
}
""") == """\
// Why.
fn f(givenA: i32, b: ptr<function, i32>) -> i32 {
    var a = givenA;
    // How.
    // Beside.
    a = ((a - (*b - 1)) << 2u) | *b;
    *b = select(*b, a, a < *b || (a > 3 && *b > 1));
    return a;
}
"""


@pytest.mark.parametrize("statement, cause", [
    ("v.xy = v.yx;", "several components"),
    ("v.x = v.y > 0.0 ? fetch(1) : 0.0;", "needs an if"),
    ("float w;", "expected ="),
    ("v.x = atan(v.y);", "atan.float. is unknown"),
    ("mat2 m = mat2(v, 1.0);", "whole columns"),
    ("for (int i = 0; i < 2; ++i) {} for (int i = 0; i < 2; ++i) {}", "a name of its own"),
    ("v.x = \\\n", "continued lines"),
])
def test_what_another_language_lacks_is_refused(statement, cause):
    with pytest.raises(TranslationError, match=f"own.glsl:2: .*{cause}"):
        translated(f"float fetch(int i);\nvec3 f(vec3 v) {{ {statement} return v; }}\n")
