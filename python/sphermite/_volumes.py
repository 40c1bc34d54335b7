"""Arrays and nibabel's images as diffusion volumes."""

import os
import re
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._calls import Array, deliver, path_input, real_array


def _are_orthonormal(matrices: Array) -> bool:
    """All but those that are empty, as outside a mask."""
    filled = matrices[np.isfinite(matrices).all(axis=(-1, -2)) & matrices.any(axis=(-1, -2))]
    return len(filled) > 0 and bool(np.allclose(filled @ filled.swapaxes(-1, -2), np.eye(3), rtol=0, atol=1e-3))


def with_four_axes(given: ArrayLike, kind: str | None) -> tuple[Array, dict[str, str]]:
    """From DIPY's shapes, for a volume, a slice or one voxel. It also returns the options that a shape implies."""
    array, implied = real_array(given, "a volume"), {}
    if array.shape[-2:] == (3, 3) and kind in (None, "tensor"):
        size = np.max(np.abs(array), initial=0, where=np.isfinite(array))
        if np.allclose(array, array.swapaxes(-1, -2), rtol=0, atol=1e-5 * size, equal_nan=True):
            array, implied = array[(..., *np.tril_indices(3))], {"kind": "tensor", "tensor_order": "dipy"}
    if not implied and array.shape[-2:] == (3, 3) and array.ndim in (2, 5) and _are_orthonormal(array):
        doubt = (
            "the array looks like DIPY's evecs, whose vectors are columns, and peaks are rows: pass evecs[..., 0] "
            'with kind="peaks" and frame="voxel", or the quadratic_form'
        )
        if kind != "peaks":
            raise ValueError(doubt)
        deliver(True, doubt.encode())
    if not implied and array.ndim in (2, 5) and array.shape[-1] == 3 and kind in (None, "peaks"):
        array, implied = array.reshape(*array.shape[:-2], -1), {"kind": "peaks", "frame": "voxel"}
    if not 1 <= array.ndim <= 4:
        raise ValueError(
            f"a volume has the shape (x, y, z, values), or is DIPY's peak_dirs or quadratic_form, not {array.shape}"
        )
    return array.reshape(*array.shape[:-1], *(4 - array.ndim) * (1,), array.shape[-1]), implied


def _millimetres_per_unit(image: Any) -> float:
    unit = image.header.get_xyzt_units()[0] if hasattr(image.header, "get_xyzt_units") else "mm"
    return {"meter": 1000, "micron": 0.001}.get(unit, 1)


def affine_of(image: Any) -> Array | None:
    """Of a nibabel image, in millimetres."""
    return None if image.affine is None else np.diag([*3 * [_millimetres_per_unit(image)], 1]) @ image.affine


def _declares_more(image: Any) -> bool:
    """Whether its header or the files beside it say what its numbers mean."""
    stem = re.sub(r"\.nii(\.gz)?$", "", image.get_filename() or "")
    has_sidecar = bool(stem) and any(os.path.exists(stem + ending) for ending in (".json", ".bval"))
    has_intent = hasattr(image.header, "get_intent") and int(image.header["intent_code"]) != 0
    is_unusual = len(image.shape) > 4 or image.shape[3:] == (3,) or bool(image.get_data_dtype().names)
    return has_sidecar or has_intent or is_unusual


def volume_input(volume: Any, affine: ArrayLike | None, name: str = "the array") -> _native.Input:
    if volume is None:
        return _native.Input()
    if isinstance(volume, (str, os.PathLike)):
        return path_input(volume)
    description = b""
    if hasattr(volume, "dataobj"):
        description = volume.header["descrip"].item() if hasattr(volume.header, "get_intent") else b""
        if hasattr(volume, "to_bytes") and hasattr(volume.header, "get_intent") and _declares_more(volume):
            return _native.bytes_input(os.fsencode(volume.get_filename() or name), volume.to_bytes())
        volume, affine = volume.dataobj, affine_of(volume)
    voxels = np.atleast_3d(real_array(volume, "a volume"))
    if voxels.ndim > 4:
        raise ValueError(f"a volume has the shape (x, y, z) or (x, y, z, values), not {voxels.shape}")
    matrix = None if affine is None else np.ascontiguousarray(real_array(affine, "affine"), np.float64)
    if matrix is not None and matrix.shape != (4, 4):
        raise ValueError(f"affine must have the shape (4, 4), not {matrix.shape}")
    voxels = np.require(voxels, np.result_type(voxels.dtype, np.float32), "A")
    has_values = voxels.ndim == 4
    return _native.volume_input(name, voxels if has_values else voxels[..., None], matrix, has_values, description)


def companion_input(image: Any, keyword: str, volume: Any, affine: ArrayLike | None) -> _native.Input:
    """A second volume. An array has no grid of its own, so it must have that of `volume`."""
    if image is None or hasattr(image, "dataobj") or isinstance(image, (str, os.PathLike)):
        return volume_input(image, None, keyword)
    array = real_array(image, keyword)
    array = array.reshape(array.shape + (1,) * (3 - array.ndim))
    if hasattr(volume, "shape") and array.shape[:3] != tuple(volume.shape[:3]):
        raise ValueError(
            f"{keyword} has the shape {np.shape(image)}, and the volume's grid is {tuple(volume.shape[:3])}: "
            "give an image on another grid as a nibabel image, which has an affine"
        )
    return volume_input(array, np.eye(4) if affine is None else affine, keyword)
