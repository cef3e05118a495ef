"""Blades lofted from known tables, as meshes and as STEP files. No geometry here comes from `calcs`."""

import itertools
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import PchipInterpolator, make_interp_spline
from scipy.spatial.transform import Rotation

from tests.support import example

EXAMPLES = ("open-fp-pc2", "ducted-cp-ia-super", "thruster-fp-ia-super", "ferry-cp-ia-2017", "open-cp-pc4")
KEYS = ("chord_mm", "thickness_mm", "pitch_mm", "skew_mm", "rake_mm", "camber_mm")


@dataclass(frozen=True)
class Loft:
    """`parts` are any of "caps" (the blade's end faces), "edges", "hub", "shaft", "key" and "foot"."""

    design: dict
    blades: int = 1
    parts: tuple = ("caps", "edges")
    fillet_mm: float = 0
    mirrored: bool = False
    turn: tuple = (0, 0, 0)
    shift: tuple = (0, 0, 0)
    unit_mm: float = 1
    rows: int = 48
    columns: int = 48

    @property
    def tip(self):
        return 500 * self.design["propeller"]["diameter_m"]

    @property
    def hub(self):
        return 500 * self.design["propeller"]["hub_diameter_m"]

    def column(self, key, relative_radius):
        table = self.design["blade"]["sections"]
        radii = [row["relative_radius"] for row in table]
        return PchipInterpolator(radii, [row.get(key, 0) for row in table])(relative_radius)

    def surface(self, radius, x, side):
        """x is ahead, and a right-handed blade stands along z with its leading edge towards −y."""
        radius, x, side = np.broadcast_arrays(radius, x, side)
        chord, thickness, pitch, skew, rake, camber = (self.column(key, radius / self.tip) for key in KEYS)
        profile = self.design["blade"]["profile"]
        form, line = (PchipInterpolator(profile["x"], profile[key])(x) for key in ("thickness", "camber"))
        below = np.clip(self.hub + self.fillet_mm - radius, 0, self.fillet_mm)
        swell = self.fillet_mm - np.sqrt(self.fillet_mm**2 - below**2)
        aft, up = (
            skew + (x - 0.5) * (chord + 2 * swell),
            camber * line + side * (thickness * form / 2 + swell),
        )
        helix = np.stack([2 * np.pi * radius, pitch]) / np.hypot(2 * np.pi * radius, pitch)
        behind = (aft * helix[0] + up * helix[1]) / radius
        return np.stack(
            [up * helix[0] - aft * helix[1] - rake, radius * np.sin(behind), radius * np.cos(behind)], -1
        )

    def placed(self, points):
        points = np.asarray(points, float) * (1, -1 if self.mirrored else 1, 1)
        return (points @ Rotation.from_rotvec(self.turn).as_matrix().T + self.shift) / self.unit_mm

    def patches(self):
        """Each surface as a grid of points."""
        start = self.hub + self.fillet_mm
        radii = start + (self.tip - start) * np.sin(np.linspace(0, 1.35, self.rows)) / np.sin(1.35)
        if self.fillet_mm:
            radii = np.append(start - self.fillet_mm * np.cos(np.linspace(0, np.pi / 2, 9)[:-1]), radii)
        x, across = (1 - np.cos(np.linspace(0, np.pi, self.columns))) / 2, np.linspace(-1, 1, 4)
        blade = [self.surface(radii[:, None], x, side) for side in (-1, 1)]
        if "edges" in self.parts:
            blade += [self.surface(radii[:, None], end, across) for end in (0, 1)]
        if "caps" in self.parts:
            blade += [self.surface(end, x[:, None], across) for end in radii[[0, -1]]]
        hub, half = self.hub, np.abs(blade[0][0, :, 0]).max() * 1.3
        if "foot" in self.parts:
            blade += [_turned([(0.55 * hub, 0.6 * hub), (0.7 * hub, 0.6 * hub)])[..., ::-1]]
        turns = Rotation.from_rotvec(np.outer(np.arange(self.blades) * 2 * np.pi / self.blades, (1, 0, 0)))
        grids = [grid @ turn.T for turn in turns.as_matrix() for grid in blade]
        if "hub" in self.parts:
            outline = [(-half, 0.4 * hub), (-half, hub), (half, hub), (half, 0.4 * hub)]
            grids += [_turned(pair) for pair in itertools.pairwise(outline)]
        if "shaft" in self.parts:
            grids.append(_turned([(-half, 0.4 * hub), (4 * self.tip, 0.4 * hub)]))
        if "key" in self.parts:
            along, wide = np.meshgrid(np.linspace(0, 3 * self.tip, 4), np.linspace(0.1, 0.3, 4) * hub)
            grids.append(np.stack([along, wide, 0 * along + 0.45 * hub], -1))
        return [self.placed(grid) for grid in grids]

    def triangles(self):
        corners = []
        for grid in self.patches():
            a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
            corners += [np.stack(each, -2).reshape(-1, 3, 3) for each in ((a, b, c), (a, c, d))]
        return np.concatenate(corners)

    def stl(self):
        return binary_stl(self.triangles())

    def obj(self):
        points = self.triangles().reshape(-1, 3)
        lines = [f"v {x:.8g} {y:.8g} {z:.8g}" for x, y, z in points.tolist()]
        return "\n".join([*lines, *(f"f {i} {i + 1} {i + 2}" for i in range(1, len(points), 3)), ""]).encode()

    def step(self):
        return _step(self.patches(), self.unit_mm)

    def but(self, **changes):
        return replace(self, **changes)


def random_loft(seed):
    chance, design = np.random.default_rng(seed), example(EXAMPLES[seed % len(EXAMPLES)])
    sections, diameter = design["blade"]["sections"], 1000 * design["propeller"]["diameter_m"]
    skew, rake, pitch = chance.uniform((0, -0.03, -0.2), (0.25, 0.08, 0.1))
    for section in sections:
        span = section["relative_radius"] - sections[0]["relative_radius"]
        section["skew_mm"] += skew * diameter * span**2
        section["rake_mm"] = rake * diameter * span
        section["pitch_mm"] *= 1 + pitch * span
    parts = [part for part in ("edges", "shaft", "key", "foot") if chance.random() < 0.6]
    return Loft(
        design,
        blades=(1, 4, 1, 2, 1, 3)[seed % 6],
        parts=(*parts, ("caps", "hub")[chance.integers(2)]),
        fillet_mm=chance.uniform(0.25, 0.7) * sections[0]["thickness_mm"] * (seed % 4 > 0),
        mirrored=seed % 2 == 1,
        turn=chance.normal(size=3),
        shift=diameter * chance.normal(size=3),
        unit_mm=(1, 1000, 25.4)[chance.integers(3)],
        rows=40,
        columns=40,
    )


def binary_stl(triangles):
    records = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["corners"] = triangles
    return b"A lofted blade".ljust(80) + len(records).to_bytes(4, "little") + records.tobytes()


def _turned(ends):
    axial, radius = np.linspace(*ends, 4).T[..., None]
    angle = np.linspace(0, 2 * np.pi, 49)
    return np.stack(np.broadcast_arrays(axial, radius * np.cos(angle), radius * np.sin(angle)), -1)


def _step(grids, unit_mm):
    """Each grid becomes a face on the bicubic B-spline surface through it (ISO 10303-21, AP214)."""
    entities = []

    def add(text):
        entities.append(f"#{len(entities) + 1}={text};")
        return f"#{len(entities)}"

    def listed(items):
        return f"({','.join(map(str, items))})"

    def knots(spline):
        values, counts = np.unique(spline.t, return_counts=True)
        return listed(counts), listed(f"{value:.1f}" for value in values)

    def face(grid):
        first = make_interp_spline(np.arange(grid.shape[0]), grid)
        second = make_interp_spline(np.arange(grid.shape[1]), first.c.swapaxes(0, 1))
        net = np.array(
            [
                [add(f"CARTESIAN_POINT('',{listed(f'{part:.9E}' for part in point)})") for point in row]
                for row in second.c.swapaxes(0, 1)
            ]
        )
        u, v = knots(first), knots(second)
        surface = add(
            f"B_SPLINE_SURFACE_WITH_KNOTS('',3,3,{listed(map(listed, net))},.UNSPECIFIED.,.F.,.F.,.F.,"
            f"{u[0]},{v[0]},{u[1]},{v[1]},.UNSPECIFIED.)"
        )
        corners = [add(f"VERTEX_POINT('',{point})") for point in net[[0, -1, -1, 0], [0, 0, -1, -1]]]
        loop = []
        for poles, (counts, values), start, end, sense in (
            (net[:, 0], u, 0, 1, "T"),
            (net[-1], v, 1, 2, "T"),
            (net[:, -1], u, 3, 2, "F"),
            (net[0], v, 0, 3, "F"),
        ):
            curve = add(
                f"B_SPLINE_CURVE_WITH_KNOTS('',3,{listed(poles)},.UNSPECIFIED.,.F.,.F.,{counts},{values},"
                ".UNSPECIFIED.)"
            )
            edge = add(f"EDGE_CURVE('',{corners[start]},{corners[end]},{curve},.T.)")
            loop.append(add(f"ORIENTED_EDGE('',*,*,{edge},.{sense}.)"))
        border = add(f"EDGE_LOOP('',{listed(loop)})")
        bound = add(f"FACE_OUTER_BOUND('',{border},.T.)")
        return add(f"ADVANCED_FACE('',({bound}),{surface},.T.)")

    shells = [add(f"OPEN_SHELL('',({face(grid)}))") for grid in grids]
    model = add(f"SHELL_BASED_SURFACE_MODEL('',{listed(shells)})")
    length = add(f"(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({'$' if unit_mm == 1000 else '.MILLI.'},.METRE.))")
    if unit_mm == 25.4:
        inch = add(f"LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),{length})")
        powers = add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)")
        length = add(f"(CONVERSION_BASED_UNIT('INCH',{inch})LENGTH_UNIT()NAMED_UNIT({powers}))")
    angle = add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
    context = add(
        f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))"
        "REPRESENTATION_CONTEXT('',''))"
    )
    shape = add(f"MANIFOLD_SURFACE_SHAPE_REPRESENTATION('',({model}),{context})")
    application = add("APPLICATION_CONTEXT('automotive design')")
    field = add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
    product = add(f"PRODUCT('blade','blade','',({field}))")
    formation = add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
    stage = add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
    definition = add(f"PRODUCT_DEFINITION('design','',{formation},{stage})")
    outline = add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
    add(f"SHAPE_DEFINITION_REPRESENTATION({outline},{shape})")
    head = (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A lofted blade'),'2;1');\n"
        "FILE_NAME('blade','2025-01-01T00:00:00',(''),(''),'','','');\n"
        "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;"
    )
    return "\n".join([head, *entities, "ENDSEC;", "END-ISO-10303-21;", ""]).encode()
