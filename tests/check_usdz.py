"""Runs OpenUSD's validators on each USDZ given, and compares its bounds with those of the GLB
beside it. Fails on any error or warning."""

import json
import struct
import sys
from pathlib import Path

from pxr import Gf, Usd, UsdGeom, UsdShade, UsdValidation

TOLERANCE = 1e-4


def glb_bounds(path: Path) -> Gf.Range3d:
    """Around the boxes of the meshes, each where its node puts it."""
    data = path.read_bytes()
    (length,) = struct.unpack_from("<I", data, 12)
    document = json.loads(data[20 : 20 + length])
    bounds = Gf.Range3d()
    pending = [(0, Gf.Matrix4d(1))]
    while pending:
        index, above = pending.pop()
        node = document["nodes"][index]
        x, y, z, w = node.get("rotation", [0, 0, 0, 1])
        frame = (
            Gf.Matrix4d().SetScale(Gf.Vec3d(*node.get("scale", [1, 1, 1])))
            * Gf.Matrix4d().SetRotate(Gf.Quatd(w, x, y, z))
            * Gf.Matrix4d().SetTranslate(Gf.Vec3d(*node.get("translation", [0, 0, 0])))
            * above
        )
        pending += [(child, frame) for child in node.get("children", [])]
        for primitive in document["meshes"][node["mesh"]]["primitives"] if "mesh" in node else []:
            positions = document["accessors"][primitive["attributes"]["POSITION"]]
            box = Gf.Range3d(Gf.Vec3d(*positions["min"]), Gf.Vec3d(*positions["max"]))
            bounds.UnionWith(Gf.BBox3d(box, frame).ComputeAlignedRange())
    return bounds


def faults(path: Path) -> list[str]:
    stage = Usd.Stage.Open(str(path))
    registry = UsdValidation.ValidationRegistry()
    errors = UsdValidation.ValidationContext(registry.GetOrLoadAllValidators()).Validate(stage)
    found = [error.GetErrorAsString() for error in errors]
    cache = UsdGeom.BBoxCache(Usd.TimeCode.Default(), [UsdGeom.Tokens.default_])
    bounds = Gf.Range3d()
    for prim in stage.Traverse(Usd.TraverseInstanceProxies()):
        if prim.IsA(UsdGeom.Mesh):
            bounds.UnionWith(cache.ComputeWorldBound(prim).ComputeAlignedRange())
            if not UsdShade.MaterialBindingAPI(prim).ComputeBoundMaterial()[0]:
                found.append(f"{prim.GetPath()} has no material")
    expected = glb_bounds(path.with_suffix(".glb"))
    corners = [(bounds.GetMin(), expected.GetMin()), (bounds.GetMax(), expected.GetMax())]
    if bounds.IsEmpty() or not all(Gf.IsClose(one, other, TOLERANCE) for one, other in corners):
        found.append(f"its bounds are {bounds}, and those of the GLB {expected}")
    return found


def main(paths: list[Path]) -> int:
    failed = 0
    for path in paths:
        found = faults(path)
        for fault in found[:10]:
            print(f"{path}: {fault}")
        failed += bool(found)
    print(f"usdz: {len(paths) - failed} passed, {failed} failed")
    return int(failed > 0 or not paths)


sys.exit(main([Path(argument) for argument in sys.argv[1:]]))
