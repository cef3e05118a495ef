"""What a plastic analysis found, as JSON. A figure that did not converge is None."""

from typing import Any

import numpy as np

from calcs.blade.interpolation import Floats, gauss_points
from calcs.blade.plastic.bending import MID_CHORD, Bending, PlasticBlade
from calcs.blade.plastic.failure import DIRECTIONS, Failure

# A force beside mid-chord is mentioned if it exceeds the failure force by more than this factor.
NOTABLY_GREATER = 1.05


def summary(failure: Failure) -> dict[str, Any]:
    blade, governing, twisting = failure.blade, failure.governing, failure.twisting
    central = {way: bending for way in DIRECTIONS if (bending := failure.central(way))}
    places = {bending.push: _place(bending) for bending in failure.bendings.values()}
    return {
        "status": "incomplete" if failure.stopped else "converged",
        "reasons": list(failure.stopped.values()),
        **{f"{way}_kn": central[way].failure_kn if way in central else None for way in DIRECTIONS},
        "failure_kn": governing.failure_kn if governing and len(central) == len(DIRECTIONS) else None,
        "spindle_torque_knm": abs(twisting.greatest_spindle[0]) if twisting else None,
        "greatest_spindle": places[twisting.push] if twisting else None,
        "directions": {way: _course(bending) for way, bending in central.items()},
        "along_chord": [places[push] for push in sorted(places)] if failure.swept else [],
        "model": {
            "divisions": list(blade.mesh.block.shape),
            "unknowns": blade.body.size,
            "failed_at_mm": blade.failed_at_mm,
            "tested_curve": blade.metal.is_tested,
            "plastic_strains": list(blade.metal.plastic_strains),
            "true_stresses_mpa": list(blade.metal.stresses_mpa),
        },
        "cautions": cautions(failure),
    }


def cautions(failure: Failure) -> list[str]:
    """What a reader must know before relying on the figures."""
    found, end = [], failure.blade.metal.plastic_strains[-1]
    if not (governing := failure.governing):
        return []
    greatest = failure.strongest
    if greatest.failure_kn > NOTABLY_GREATER * governing.failure_kn:
        direction, chord = greatest.push
        found.append(
            f"At {chord:g} of the chord the blade bears a {direction} force of {greatest.failure_kn:,.0f} "
            f"kN, which is more than the {governing.failure_kn:,.0f} kN at mid-chord."
        )
    used = [bending for bending in (governing, failure.twisting) if bending]
    if (strain := max(bending.greatest_strain for bending in used)) > end:
        found.append(
            f"The plastic strain reaches {100 * strain:.0f} % in places, and the metal's curve ends at "
            f"{100 * end:.0f} %. The blade may tear before it bears these loads."
        )
    return found


def _place(bending: Bending) -> dict[str, Any]:
    return {
        "direction": bending.push.direction,
        "chord": bending.push.chord,
        "force_kn": bending.failure_kn,
        "spindle_torque_knm": bending.greatest_spindle[0],
    }


def _course(bending: Bending) -> dict[str, Any]:
    return {
        "failure_kn": bending.failure_kn,
        "tip_at_failure_mm": float(bending.tip_mm[bending.force_kn.argmax()]),
        "first_yield_kn": bending.first_yield_kn,
        "first_yield_radius": bending.first_yield_radius,
        "hinge_radius": bending.hinge_radius,
        "plastic_strain_percent": 100 * bending.greatest_strain,
        "force_kn": bending.force_kn.tolist(),
        "tip_mm": bending.tip_mm.tolist(),
        "travel_mm": bending.travel_mm.tolist(),
    }


def surfaces(failure: Failure) -> dict[str, Any]:
    """The bent blade, for pictures. Values are [side, row, column], on the mesh's lattice."""
    blade, mesh = failure.blade, failure.blade.mesh
    stations = blade.geometry.at(mesh.radii[:, None])
    expanded = (stations.skew + (mesh.x - 0.5) * stations.chord) / blade.geometry.radius
    return {
        "rows": mesh.rows.tolist(),
        "columns": mesh.columns.tolist(),
        "expanded": expanded.round(4).tolist(),
        "bent": {
            push.direction: {
                "points_mm": (mesh.surface + _moved(blade, bending)).round(1).tolist(),
                "strain_percent": (100 * _strained(blade, bending)).round(2).tolist(),
            }
            for push, bending in failure.bendings.items()
            if push.chord == MID_CHORD
        },
    }


def _moved(blade: PlasticBlade, bending: Bending) -> Floats:
    moved = bending.displacements[np.moveaxis(blade.mesh.block.numbers[:, :, [0, -1]], 2, 0)]
    # The middle of a face is no node.
    corners, sides = moved[:, ::2, ::2], (moved[:, ::2, 1::2], moved[:, 1::2, ::2])
    around = sides[0][:, :-1] + sides[0][:, 1:] + sides[1][:, :, :-1] + sides[1][:, :, 1:]
    diagonal = corners[:, :-1, :-1] + corners[:, 1:, :-1] + corners[:, :-1, 1:] + corners[:, 1:, 1:]
    moved[:, 1::2, 1::2] = around / 2 - diagonal / 4
    return moved


def _strained(blade: PlasticBlade, bending: Bending) -> Floats:
    """That of the Gauss points nearest to each side."""

    def weights(lines: Floats, lattice: Floats) -> Floats:
        points = gauss_points(lines, 2)[0]
        return np.array([np.interp(lattice, points, unit) for unit in np.eye(len(points))])

    mesh, outermost = blade.mesh, np.moveaxis(bending.plastic_strain[:, :, [0, -1]], 2, 0)
    return weights(mesh.rows, mesh.radii).T @ outermost @ weights(mesh.columns, mesh.x)
