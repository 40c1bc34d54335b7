# Prints each include that names a later layer than its own file's. layers_test.sh runs it.
BEGIN {
    count = split("detail sh filter layout map bake ray grid probe io library shaders entry vulkan options read make scene cli python", order)
    for (i = 1; i <= count; ++i) rank[order[i]] = i
    count = split(internalHeaders, headers)
    for (i = 1; i <= count; ++i) if (headers[i] != "for_toolkit.hpp") rendererInternals[headers[i]] = 1
}

function layerOfFile(path,    parts, depth) {
    depth = split(path, parts, "/")
    if (parts[1] == "include") return depth > 3 ? parts[3] : "library"
    if (parts[1] == "shaders") return parts[2] == "sphermite" ? "shaders" : "entry"
    if (parts[1] == "toolkit") return parts[2]
    if (path ~ /^tests\/toolkit\//) return "make"
    if (parts[1] == "examples") return "vulkan"
    # These use the toolkit, and never the tool's own code.
    return parts[1] ~ /^(tests|benchmarks)$/ ? "scene" : parts[1]
}

function layerOfInclude(name,    parts) {
    split(name, parts, "/")
    if (name ~ /^(sphermite\/)?vulkan[\/.]/ || name == "for_toolkit.hpp") return "vulkan"
    if (name ~ /^(CLI\/|GLFW\/|window\/|imgui|commands?\.hpp|console\.hpp)/) return "cli"
    if (name ~ /^(iostream|cstdio)$/ && FILENAME ~ /^toolkit/) return "cli"
    if (name ~ /common\/.*glsl$/) return "entry"
    if (name ~ /glsl$/) return "detail"
    if (parts[1] == "sphermite" && parts[2] in rank) return parts[2]
    return parts[1] ~ /^(options|read|make|scene)$/ ? parts[1] : "detail"
}

FNR == 1 {
    own = layerOfFile(FILENAME)
    if (!(own in rank)) print FILENAME " is in a folder that has no place among the layers"
}

/^#include/ && own in rank {
    name = substr($2, 2, length($2) - 2)
    used = layerOfInclude(name)
    if (rank[used] > rank[own] || (used == "vulkan" && own ~ /^(options|read|make)$/) ||
        (own == "python" && used == "cli") || (FILENAME ~ /^(toolkit|python)/ && name in rendererInternals)) print FILENAME " includes " name
}

FILENAME ~ /^(toolkit|python)/ && /vulkan::detail/ { print FILENAME " names the renderer's internals, and not those of for_toolkit.hpp" }
