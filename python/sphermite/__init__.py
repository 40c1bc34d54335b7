"""Functions on the sphere as small tables: bake, sample and draw them.

>>> import sphermite
>>> table = sphermite.bake(lambda d: d[:, 2] ** 2, resolution=16)
>>> value, gradient = table.sample([0.6, 0.0, 0.8])
>>> round(float(value), 3)
0.64
"""

from . import _native
from ._baking import Mesh
from ._codes import FibonacciCode, OctahedralCode
from ._commands import bake, glyphs, glyphs_page, render, render_page, shaders
from ._data import Healpix, LatLon
from ._drawing import Page, Picture
from ._harmonics import SH
from ._probes import Probe
from ._tables import BakeError, Grid, Map, load

__version__ = ".".join(map(str, _native.version))
__all__ = [
    "SH",
    "BakeError",
    "FibonacciCode",
    "Grid",
    "Healpix",
    "LatLon",
    "Map",
    "Mesh",
    "OctahedralCode",
    "Page",
    "Picture",
    "Probe",
    "bake",
    "glyphs",
    "glyphs_page",
    "load",
    "render",
    "render_page",
    "shaders",
]
