"""Translates the library's GLSL to HLSL and WGSL, and keeps its names, comments and order.

It reads only the GLSL that docs/development.md lists, and refuses the rest by file and line.
"""
