"""The models of main.rs, drawn by Open CASCADE (cadquery-ocp 8.0.1.1.0).

Usage: peer.py flange|desks X Y Z RADIUS SEGMENTS

X, Y, Z point towards the eye. The mesh gives a circle of RADIUS metres about SEGMENTS pieces.
Prints a line for each algorithm: its name, the milliseconds of modelling and of drawing, and the
metres of visible lines. Inside, lengths are millimetres, which the library's tolerances suit.
"""

import math
import sys
import time
from collections.abc import Callable
from typing import TypeVar

from OCP.BRep import BRep_Builder
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape, HLRBRep_PolyAlgo, HLRBRep_PolyHLRToShape
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Compound, TopoDS_Shape

RUNS = 15
# No further run starts after this many seconds.
PATIENCE = 5.0

T = TypeVar("T")


def cylinder(x: float, y: float, z: float, radius: float, length: float) -> TopoDS_Shape:
    axis = gp_Ax2(gp_Pnt(x, y, z), gp_Dir(0, 1, 0))
    return BRepPrimAPI_MakeCylinder(axis, radius, length).Shape()


def flange() -> TopoDS_Shape:
    shape = cylinder(0, 0, 0, 70, 10)
    for disc in (cylinder(0, 10, 0, 120, 30), cylinder(0, 40, 0, 60, 30)):
        shape = BRepAlgoAPI_Fuse(shape, disc).Shape()
    shape = BRepAlgoAPI_Cut(shape, cylinder(0, 0, 0, 40, 70)).Shape()
    for angle in (index * math.tau / 6 for index in range(6)):
        hole = cylinder(95 * math.cos(angle), 10, -95 * math.sin(angle), 20, 30)
        shape = BRepAlgoAPI_Cut(shape, hole).Shape()
    unified = ShapeUpgrade_UnifySameDomain(shape)
    unified.Build()
    return unified.Shape()


def desks() -> TopoDS_Shape:
    board = BRepPrimAPI_MakeBox(gp_Pnt(0, 715, 0), 1600, 25, 800).Shape()
    parts = [BRepAlgoAPI_Cut(board, cylinder(1360, 700, 200, 40, 100)).Shape()]
    parts += [BRepPrimAPI_MakeBox(gp_Pnt(150, 675, z), 1300, 40, 25).Shape() for z in (100, 675)]
    parts += [cylinder(x, 0, z, 24, 715) for x in (80, 1520) for z in (80, 720)]
    builder, room = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(room)
    for index in range(100):
        place = gp_Trsf()
        place.SetTranslation(gp_Vec(index % 10 * 2000, 0, index // 10 * 1400))
        for part in parts:
            builder.Add(room, part.Moved(TopLoc_Location(place)))
    return room


def exact(shape: TopoDS_Shape, projector: HLRAlgo_Projector) -> list[TopoDS_Shape]:
    """Gives the visible edges and silhouettes, and then the hidden ones."""
    algorithm = HLRBRep_Algo()
    algorithm.Add(shape)
    algorithm.Projector(projector)
    algorithm.Update()
    algorithm.Hide()
    lines = HLRBRep_HLRToShape(algorithm)
    return [lines.VCompound(), lines.OutLineVCompound(), lines.HCompound(), lines.OutLineHCompound()]


def polygonal(shape: TopoDS_Shape, projector: HLRAlgo_Projector) -> list[TopoDS_Shape]:
    """Gives the same from the shape's mesh."""
    algorithm = HLRBRep_PolyAlgo()
    algorithm.Load(shape)
    algorithm.Projector(projector)
    algorithm.Update()
    lines = HLRBRep_PolyHLRToShape()
    lines.Update(algorithm)
    return [lines.VCompound(), lines.OutLineVCompound(), lines.HCompound(), lines.OutLineHCompound()]


def fastest(work: Callable[[], T]) -> tuple[float, T]:
    """Gives the processor milliseconds of the shortest run, and the result."""
    times: list[float] = []
    while True:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
        if len(times) == RUNS or sum(times) > PATIENCE:
            return min(times) * 1e3, result


def metres(lines: TopoDS_Shape) -> float:
    properties = GProp_GProps()
    if not lines.IsNull():
        BRepGProp.LinearProperties_s(lines, properties)
    return float(properties.Mass()) / 1e3


def main() -> None:
    model = {"flange": flange, "desks": desks}[sys.argv[1]]
    x, y, z, radius, segments = map(float, sys.argv[2:])
    projector = HLRAlgo_Projector(gp_Ax2(gp_Pnt(0, 0, 0), gp_Dir(x, y, z)))

    def meshed() -> TopoDS_Shape:
        shape = model()
        sagitta = radius * 1e3 * (1 - math.cos(math.pi / segments))
        # The library halves the angle; this one leaves the smallest circles 24 pieces.
        BRepMesh_IncrementalMesh(shape, sagitta, False, math.tau / 12)
        return shape

    for name, make, draw in (("HLRBRep_Algo", model, exact), ("PolyAlgo", meshed, polygonal)):
        modelling, shape = fastest(make)
        drawing, lines = fastest(lambda: draw(shape, projector))
        print(name, f"{modelling:.2f}", drawing, sum(map(metres, lines[:2])))


if __name__ == "__main__":
    main()
