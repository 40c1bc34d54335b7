"""Every public shader function, in every language, against its C++ twin. cases.hpp says what a case is."""

import json
import re
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from languages import RUNNER, WAYS, WIDTH, run, webgpu
from translate.hlsl import Hlsl
from translate.reader import SHADERS, read_library
from translate.reference import is_public
from translate.tree import Function, definitions_in
from translate.wgsl import Wgsl
from translate.writer import macro_of

FETCHES = Path(__file__).with_name("fetches.glsl")
GROUPS = json.loads(subprocess.run([RUNNER], check=True, capture_output=True).stdout)
LIBRARY = read_library()
PUBLIC = {each.name for each in definitions_in(LIBRARY) if is_public(each)}


def cases_as_glsl(group):
    first = len(group["numbers"])
    branches = [f"if (invocation / {WIDTH} == {i}) {{\n    return {case['expression']};\n}}\n"
                for i, case in enumerate(group["cases"])]
    return f"""
vec4 runCase(int invocation) {{
int query = {first} + 8 * (invocation % {WIDTH});
vec3 d = vec3(numberAt(query), numberAt(query + 1), numberAt(query + 2));
vec3 e = vec3(numberAt(query + 4), numberAt(query + 5), numberAt(query + 6));
float t = numberAt(query + 3), u = numberAt(query + 7);
{"".join(branches)}
return vec4(0.0);
}}
"""


@cache
def own_code(name):
    """The fetches and a group's cases in each language, and the macros that announce those fetches."""
    Path("cases.glsl").write_text(cases_as_glsl(GROUPS[name]))
    *library, fetches, cases = read_library(FETCHES, Path("cases.glsl"))
    defined = [each for each in fetches.definitions + cases.definitions if each.body]
    codes = {"hlsl": "\n".join(map(Hlsl().definition, defined)), "wgsl": "\n".join(map(Wgsl().definition, defined))}
    codes["glsl"] = re.sub("#include.*|float numberAt.*", "", FETCHES.read_text()) + Path("cases.glsl").read_text()
    wanted = [each for each in definitions_in(library) if isinstance(each, Function) and each.body is None]
    return "".join(f"#define {macro_of(each)}\n" for each in wanted), codes


@pytest.mark.parametrize("name", GROUPS)
@pytest.mark.parametrize("way", WAYS)
def test_it_agrees_with_cpp(tool, way, name):
    group, suffix = GROUPS[name], WAYS[way][0]
    macros, codes = own_code(name)
    # With only what the cases call, which shows that nothing is left out that they need.
    names = {word for word in re.findall(r"\w+", codes["glsl"]) if word in PUBLIC or word.startswith("Sphermite")}
    tool("shaders", "-o", ".", "--only", ",".join(names))
    code = Path(f"sphermite-flat.{suffix}").read_text() + codes[suffix]
    results = run(way, macros, code, group["numbers"] + group["queries"], WIDTH * len(group["cases"]))
    faults = []
    for case, found in zip(group["cases"], results.reshape(-1, WIDTH, 4)):
        if "expected" in case:
            expected = np.array(case["expected"], float).reshape(-1, 4)
            assert np.mean(expected.any(axis=1)) > 0.25, f"too few results to judge {case['expression']}"
            is_refused = np.isnan(expected[:, 0]) & ("badDirection" in case["expression"])
            assert is_refused.mean() < 0.1, f"the twin of {case['expression']} gives NaN"
            if not np.isnan(found[is_refused]).all():
                faults.append(f"{case['expression']} takes a bad direction")
            found, expected = found[~is_refused], expected[~is_refused]
            errors = np.abs(found - expected).max(axis=0)
            ranges = np.maximum(expected.max(axis=0), 0) - np.minimum(expected.min(axis=0), 0)
            if not np.all(errors <= case["tolerance"] * ranges):
                faults.append(f"{case['expression']} errs by {errors} of {ranges}")
        elif not np.isnan(found).all():
            faults.append(f"{case['expression']} is not NaN")
    assert not faults, "\n".join(faults)


def test_an_optimised_shader_has_no_constant_nan_for_wgpu_to_refuse():
    Path("shader.comp").write_text("""#version 450
        #include "sphermite/sphermite.glsl"
        layout(binding = 0) buffer Numbers { ivec4 sizes; vec4 numbers[]; };
        vec4 sphermiteFetchTexel(int map, ivec3 texel) { return numbers[texel.x]; }
        void main() {
            SphermiteCubeGrid grid = SphermiteCubeGrid(sizes.x, sizes.y, sizes.z);
            numbers[0] = coarserHermiteTexel(0, grid, sizes.xyz) * hermiteBasis(sizes.w, numbers[1].x).value[0].x;
        }""")
    subprocess.run(["glslc", "-O", "-I", SHADERS, "shader.comp", "-o", "shader.spv"], check=True)
    assert webgpu().create_shader_module(code=Path("shader.spv").read_bytes())
    # A function's own arguments must decide on NaN, and never a constant.
    assert [path.name for path in (SHADERS / "sphermite").rglob("*.glsl")
            if "sphermiteMissing" in path.read_text()] == ["types.glsl"]


def test_every_function_has_a_case_a_cpp_twin_and_a_form_in_each_language(tool):
    called = {word for group in GROUPS.values() for case in group["cases"] if "expected" in case
              for word in re.findall(r"(\w+)\(", case["expression"])}
    headers = "".join(path.read_text() for path in (SHADERS.parent / "include").rglob("*.hpp"))
    # Not by the translator's own reading, which might overlook one.
    written = {name for path in (SHADERS / "sphermite").rglob("*.glsl")
               for name in re.findall(r"^\w+ (?!sphermite)(\w+)\(", path.read_text(), re.MULTILINE)}
    assert len(written) > 70 and written == PUBLIC
    assert not written - called
    assert not written - set(re.findall(r"\w+", headers))
    tool("shaders -o .")
    for suffix in "glsl", "hlsl", "wgsl":
        text = Path(f"sphermite-flat.{suffix}").read_text()
        assert not written - set(re.findall(r"^\w+ (\w+)\(", text, re.MULTILINE)), suffix
