"""The drawings of the blade's fitting and of the pitch mechanism."""

import cmath
import math

from approval.demo.drawings.schedules import Data, rows_of
from approval.demo.drawings.sheet import A2, CENTRE_LINE, FINE, THIN, Sheet, TitleBlock, scale_for


def _tables(sheet: Sheet, data: Data, parts: dict[str, str]) -> None:
    corner = 426 + 402j
    for part, title in parts.items():
        if rows := rows_of(data, lambda key, part=part: key.startswith(f"{part}.") and "material" not in key):  # type: ignore[misc]
            corner = sheet.table(corner, title, rows, (118, 32))


def _cross(sheet: Sheet, middle: complex, reach: float) -> None:
    for way in (1, 1j):
        sheet.axis(middle - reach * way, middle + reach * way)


def _flange(sheet: Sheet, data: Data, middle: complex, scale: float) -> None:
    bolts = data["bolts"]
    rim = (bolts["pitch_circle_mm"] + 2.4 * bolts["shank_diameter_mm"]) / scale
    sheet.circle(middle, rim)
    _cross(sheet, middle, rim / 2 + 6)
    sheet.caption(middle + (rim / 2 + 12) * 1j, "Blade flange, seen from the tip")
    rings = (
        (bolts, "shank_diameter_mm", 0.5, -rim / 2 - 26),
        (data.get("pins"), "diameter_mm", 0, -rim / 2 - 14),
    )
    for ring, key, turn, aside in rings:
        if not ring:
            continue
        radius, size = ring["pitch_circle_mm"] / scale / 2, ring[key] / scale
        sheet.circle(middle, 2 * radius, FINE, CENTRE_LINE)
        holes = [
            middle + cmath.rect(radius, math.tau * (n + turn) / ring["count"]) for n in range(ring["count"])
        ]
        for hole in holes:
            sheet.circle(hole, size)
            _cross(sheet, hole, size * 0.7)
        sheet.dimension(middle - radius, middle + radius, aside * 1j, f"Ø{ring['pitch_circle_mm']:g}")
        knee = middle + rim / 2 + 12 + (holes[0] - middle).imag * 1j + 12j
        sheet.line([holes[0] + cmath.rect(size / 2, 0.5), knee, knee + 34], FINE)
        sheet.text(knee + 1 + 1.3j, f"{ring['count']} x Ø{ring[key]:g}", 4.5)


def _bearing(sheet: Sheet, bearing: Data, middle: complex, scale: float) -> None:
    bore, breadth, collar = (bearing[f"{key}_mm"] / scale for key in ("bore", "breadth", "collar_thickness"))
    plate = collar * 0.45
    for side in (1, -1):
        sheet.box(middle + side * bore / 2, side * breadth * 2 + collar * 1j, hatch=1 + 1j)
    half = [bore / 2 + breadth - plate * 1j, bore / 2 + breadth, bore / 2 - 1, bore / 2 - 1 + collar * 1j]
    sheet.outline([middle + p for p in (*half, *(-p.conjugate() for p in half[::-1]))], hatch=1 - 1j)
    sheet.box(middle - bore / 2 - breadth + collar * 1j, bore + 2 * breadth + plate * 1j, hatch=1 + 2j)
    sheet.axis(middle - (plate + 6) * 1j, middle + (collar + plate + 6) * 1j)
    below, edge = -(plate + 12) * 1j, middle + bore / 2
    sheet.dimension(edge - bore, edge, below, f"Ø{bearing['bore_mm']:g}")
    sheet.dimension(edge, edge + breadth, below - 9j, f"{bearing['breadth_mm']:g}")
    outer = edge + 2 * breadth
    sheet.dimension(outer, outer + collar * 1j, 14, f"{bearing['collar_thickness_mm']:g}")
    sheet.caption(middle + (collar + plate + 10) * 1j, "Section through the blade bearing")


def blade_fitting(data: Data, block: TitleBlock) -> Sheet:
    scale = scale_for(1.3 * data["bolts"]["pitch_circle_mm"], 180)
    sheet = Sheet(A2, block, scale)
    _flange(sheet, data, 200 + 295j, scale)
    if "bearing" in data:
        _bearing(sheet, data["bearing"], 200 + 75j, scale)
    _tables(sheet, data, {"bearing": "Blade bearing", "pins": "Shear pins", "bolts": "Blade bolts"})
    return sheet


def _crank(sheet: Sheet, own: Data, middle: complex, scale: float) -> None:
    radius, pin = own["crank_radius_mm"] / scale, own["crank_pin"]["diameter_mm"] / scale
    block, wall = own["slide_block"]["breadth_mm"] / scale, own["retaining_wall"]["thickness_mm"] / scale
    sheet.circle(middle, 2 * radius + 1.5 * pin, THIN)
    _cross(sheet, middle, radius + pin)
    at = middle + cmath.rect(radius, math.radians(90 - own.get("crank_angle_deg", 0)))
    sheet.circle(at, pin)
    sheet.box(at - block * (0.5 + 0.5j), block * (1 + 1j))
    for side in (1, -1):
        sheet.box(at + block * (side / 2 - 0.7j), side * wall + 1.4j * block, hatch=1 + 1j)
    sheet.dimension(middle, at, 0, f"R{own['crank_radius_mm']:g}")
    sheet.dimension(
        at - pin / 2, at + pin / 2, (0.7 * block + 8) * 1j, f"Ø{own['crank_pin']['diameter_mm']:g}"
    )
    edge = at + block * (0.5 + 0.7j)
    sheet.dimension(edge, edge + wall, 8j, f"{own['retaining_wall']['thickness_mm']:g}")
    sheet.dimension(
        at + block * (0.5 - 0.5j), edge - 0.2j * block, wall + 14, f"{own['slide_block']['breadth_mm']:g}"
    )
    sheet.caption(middle - (radius + pin + 8) * 1j, "Crank, seen along the spindle axis")


def _servo(sheet: Sheet, own: Data, end: complex, scale: float) -> None:
    bore, wall = own["servo"]["bore_mm"] / scale, own["servo"]["wall_mm"] / scale
    rod, hole = own["rod"]["diameter_mm"] / scale, own["rod"].get("bore_mm", 0) / scale
    for side in (1j, -1j):
        sheet.box(end + side * bore / 2, -110 + side * wall, hatch=1 + 1j)
        sheet.box(end - 50 + side * rod / 2, -22 + side * (bore - rod) / 2, hatch=1 - 1j)
        sheet.box(end - 45 + side * hole / 2, -190 + side * (rod - hole) / 2, hatch=1 + 2j)
    sheet.box(end - (bore / 2 + wall) * 1j, 2 * wall + (bore + 2 * wall) * 1j, hatch=1 + 1j)
    sheet.axis(end - 245, end + 2 * wall + 6)
    sheet.dimension(end - bore / 2 * 1j, end + bore / 2 * 1j, -20, f"Ø{own['servo']['bore_mm']:g}")
    top = end - 110 + bore / 2 * 1j
    sheet.dimension(top, top + wall * 1j, -10, f"{own['servo']['wall_mm']:g}")
    sheet.dimension(
        end - 235 - rod / 2 * 1j, end - 235 + rod / 2 * 1j, -18, f"Ø{own['rod']['diameter_mm']:g}"
    )
    sheet.caption(end - 180 - (rod / 2 + 22) * 1j, "Rod and servo cylinder")


def mechanism(data: Data, block: TitleBlock) -> Sheet:
    own = data["mechanism"]
    scale = scale_for(max(own["servo"]["bore_mm"], 3.6 * own["crank_radius_mm"]), 150)
    sheet = Sheet(A2, block, scale)
    _crank(sheet, own, 200 + 295j, scale)
    _servo(sheet, own, 335 + 110j, scale)
    _tables(sheet, data, {"mechanism": "Pitch mechanism"})
    return sheet
