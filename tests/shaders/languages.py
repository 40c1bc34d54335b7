"""Runs `vec4 runCase(int invocation)` in each language, on numbers that `numberAt` reads."""

import os
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
from slang import slangc

RUNNER = Path(os.environ["SPHERMITE_BUILD"], "bin/shader-cases")
#: The width of OpenGL's textures. A case has this many queries.
WIDTH = 512

VULKAN = """#version 450
{macros}
layout(local_size_x = 64) in;
layout(binding = 0, std430) readonly buffer Numbers {{ float numbers[]; }};
layout(binding = 1, std430) writeonly buffer Results {{ vec4 results[]; }};
float numberAt(int index) {{ return numbers[index]; }}
{code}
void main() {{ results[gl_GlobalInvocationID.x] = runCase(int(gl_GlobalInvocationID.x)); }}
"""
COVER = """#version 330
void main() { gl_Position = vec4(4 * (gl_VertexID & 1) - 1, 2 * (gl_VertexID & 2) - 1, 0, 1); }
"""
OPENGL = """#version 330
{macros}
uniform sampler2D numbers;
out vec4 result;
float numberAt(int index) {{ return texelFetch(numbers, ivec2(index % 512, index / 512), 0).x; }}
{code}
void main() {{ result = runCase(int(gl_FragCoord.y) * 512 + int(gl_FragCoord.x)); }}
"""
HLSL = """{macros}
[[vk::binding(0)]] StructuredBuffer<float> numbers;
[[vk::binding(1)]] RWStructuredBuffer<float4> results;
float numberAt(int index) {{ return numbers[index]; }}
{code}
[numthreads(64, 1, 1)] void main(uint3 id : SV_DispatchThreadID) {{ results[id.x] = runCase(int(id.x)); }}
"""
WGSL = """
@group(0) @binding(0) var<storage> numbers: array<f32>;
@group(0) @binding(1) var<storage, read_write> results: array<vec4f>;
fn numberAt(index: i32) -> f32 {{ return numbers[index]; }}
{code}
@compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {{ results[id.x] = runCase(i32(id.x)); }}
"""


def run_spirv(numbers, count, **environment):
    numbers.tofile("numbers")
    command = [RUNNER, "shader.spv", "numbers", str(count)]
    done = subprocess.run(command, capture_output=True, env=os.environ | environment)
    assert done.returncode == 0 and b"validation:" not in done.stderr, done.stderr.decode()
    return done.stdout


def on_vulkan(text, numbers, count, **environment):
    Path("shader.comp").write_text(text)
    subprocess.run(["glslc", "-Werror", "shader.comp", "-o", "shader.spv"], check=True)
    return run_spirv(numbers, count, **environment)


def on_swiftshader(text, numbers, count):
    driver = "/usr/lib/chromium/vk_swiftshader_icd.json"
    return on_vulkan(text, numbers, count, VK_ICD_FILENAMES=driver, SPHERMITE_DEVICE="SwiftShader")


def through_glslang(text, numbers, count):
    Path("shader.hlsl").write_text(text)
    subprocess.run(["glslc", "-Werror", "-fshader-stage=comp", "shader.hlsl", "-o", "shader.spv"], check=True)
    return run_spirv(numbers, count)


def through_slang(text, numbers, count):
    Path("shader.hlsl").write_text(text)
    command = "shader.hlsl -entry main -stage compute -target spirv -profile spirv_1_3 -O0 -o shader.spv"
    Path("shader.spv").write_bytes(slangc(*command.split()))
    return run_spirv(numbers, count)


@cache
def opengl():
    import moderngl

    return moderngl.create_context(standalone=True, backend="egl", require=330)


def on_opengl(text, numbers, count):
    context = opengl()
    program = context.program(vertex_shader=COVER, fragment_shader=text)
    context.texture((WIDTH, len(numbers) // WIDTH), 1, numbers.tobytes(), dtype="f4").use()
    target = context.framebuffer([context.renderbuffer((WIDTH, count // WIDTH), dtype="f4")])
    target.use()
    context.vertex_array(program, []).render(vertices=3)
    return target.read(components=4, dtype="f4")


@cache
def webgpu():
    import wgpu

    return wgpu.gpu.request_adapter_sync().request_device_sync()


def through_wgpu(text, numbers, count):
    device = webgpu()
    given = device.create_buffer_with_data(data=numbers, usage="STORAGE")
    results = device.create_buffer(size=16 * count, usage="STORAGE|COPY_SRC")
    pipeline = device.create_compute_pipeline(layout="auto", compute={"module": device.create_shader_module(code=text)})
    entries = [{"binding": i, "resource": {"buffer": each}} for i, each in enumerate([given, results])]
    commands = device.create_command_encoder()
    work = commands.begin_compute_pass()
    work.set_pipeline(pipeline)
    work.set_bind_group(0, device.create_bind_group(layout=pipeline.get_bind_group_layout(0), entries=entries))
    work.dispatch_workgroups(count // 64)
    work.end()
    device.queue.submit([commands.finish()])
    return device.queue.read_buffer(results)


#: For each way: the suffix of its flat file, the frame of its shader, and what runs that.
WAYS = {
    "GLSL on Vulkan": ("glsl", VULKAN, on_vulkan),
    "GLSL on SwiftShader": ("glsl", VULKAN, on_swiftshader),
    "GLSL on OpenGL 3.3": ("glsl", OPENGL, on_opengl),
    "HLSL through glslang": ("hlsl", HLSL, through_glslang),
    "HLSL through Slang": ("hlsl", HLSL, through_slang),
    "WGSL through wgpu": ("wgsl", WGSL, through_wgpu),
}


def run(way, macros, code, numbers, count):
    """A vec4 for each invocation."""
    _, frame, runner = WAYS[way]
    # A fetch reads four numbers, whatever its table has.
    padded = np.pad(np.asarray(numbers, np.float32), (0, 2 * WIDTH - len(numbers) % WIDTH))
    return np.frombuffer(runner(frame.format(macros=macros, code=code), padded, count), np.float32).reshape(-1, 4)
