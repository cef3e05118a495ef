"""What the panel method is held against: exact solutions, model tests and another program."""

import math

import numpy as np

from calcs.blade.geometry import BladeGeometry
from calcs.blade.interpolation import Floats
from calcs.blade.profiles import NACA_66, named_profile
from calcs.design.blade import Offsets, Section
from calcs.hydro.boundary_layer import CHORD_FRACTIONS, viscous_circulation
from calcs.hydro.panels import Surface, flow_about
from calcs.hydro.section_flow import SectionFlow
from calcs.hydro.section_shape import round_nosed
from calcs.readers.blades import Wanted, read_blade

# Jessup's open-water test of DTMB 4119: J, K_T, 10 K_Q.
JESSUP = ((0.5, 0.285, 0.477), (0.7, 0.200, 0.360), (0.833, 0.146, 0.280), (0.9, 0.120, 0.239))
# The same blade in the example of PROPAN 2020 (Baltazar): inviscid, with the wake at the blade's pitch.
PROPAN = ((0.5, 0.3014, 0.4211), (0.7, 0.2147, 0.3312), (0.833, 0.1557, 0.2558), (0.9, 0.1255, 0.2131))
# The Potsdam propeller's blades without their hub, at 15 rev/s (SVA report 3752, second-hand).
POTSDAM = ((0.9314, 0.4380, 1.0493), (1.0683, 0.3641, 0.9096), (1.2021, 0.2922, 0.7676))

# K_T and 10 K_Q by the polynomials of Oosterveld and van Oossanen (1975), by blades, area ratio and P/D.
B_ADVANCES = (0, 0.4, 0.6, 0.8, 0.85)  # over P/D
B_SERIES = {
    (4, 0.40, 0.8): ((0.3196, 0.2357, 0.1802, 0.1171, 0.1004), (0.3642, 0.2935, 0.2451, 0.1843, 0.1668)),
    (4, 0.55, 0.7): ((0.2930, 0.2087, 0.1561, 0.0979, 0.0826), (0.3149, 0.2420, 0.1954, 0.1417, 0.1271)),
    (4, 0.55, 1.0): ((0.4243, 0.3038, 0.2241, 0.1356, 0.1124), (0.6129, 0.4655, 0.3657, 0.2477, 0.2153)),
    (4, 0.70, 1.3): ((0.5864, 0.4083, 0.2902, 0.1639, 0.1320), (1.1200, 0.8099, 0.6029, 0.3737, 0.3140)),
    (4, 0.85, 0.8): ((0.3666, 0.2471, 0.1751, 0.0982, 0.0785), (0.4562, 0.3290, 0.2494, 0.1649, 0.1435)),
    (5, 0.60, 0.8): ((0.3549, 0.2554, 0.1899, 0.1161, 0.0965), (0.4220, 0.3278, 0.2638, 0.1867, 0.1652)),
    (5, 0.75, 1.0): ((0.4690, 0.3308, 0.2395, 0.1386, 0.1123), (0.6896, 0.5133, 0.3940, 0.2571, 0.2204)),
    (6, 0.65, 0.8): ((0.3713, 0.2673, 0.1974, 0.1178, 0.0965), (0.4471, 0.3475, 0.2798, 0.1970, 0.1737)),
    (7, 0.70, 1.0): ((0.4862, 0.3548, 0.2599, 0.1493, 0.1196), (0.7148, 0.5498, 0.4354, 0.2937, 0.2535)),
}
# r/R; c·Z/(D·EAR); the share of the chord ahead of the generator; t/D = A − B·Z; pitch of four blades;
# the edges' thickness over t. The series leaves the last open: these are usual values, recalled from
# Carlton's Marine Propellers and Propulsion and not compared with print. The tip's is a guess.
_B_OUTLINE = (
    (0.2, 1.662, 0.617, 0.0526, 0.0040, 0.822, 0.057),
    (0.3, 1.882, 0.613, 0.0464, 0.0035, 0.887, 0.063),
    (0.4, 2.050, 0.601, 0.0402, 0.0030, 0.950, 0.075),
    (0.5, 2.152, 0.586, 0.0340, 0.0025, 0.992, 0.085),
    (0.6, 2.187, 0.561, 0.0278, 0.0020, 1, 0.100),
    (0.7, 2.144, 0.524, 0.0216, 0.0015, 1, 0.120),
    (0.8, 1.970, 0.463, 0.0154, 0.0010, 1, 0.152),
    (0.9, 1.582, 0.351, 0.0092, 0.0005, 1, 0.192),
    (1.0, 0, 0, 0.0030, 0, 1, 0.3),
)

# XFOIL 6.99 at no angle of attack, tripped at 5 % of the chord: by section and Reynolds number, the lift
# coefficients without and with viscosity. It did not converge for the sections at 0.7R at 3e7.
XFOIL = {
    ("NACA 66, 4 %", 1e6): (0.2590, 0.2448),
    ("NACA 66, 4 %", 3e7): (0.2590, 0.2527),
    ("NACA 66, 12 %", 1e6): (0.2797, 0.2339),
    ("NACA 66, 12 %", 3e7): (0.2797, 0.2595),
    ("B5-60 at 0.4R", 1e6): (0.3273, 0.3116),
    ("B5-60 at 0.4R", 3e7): (0.3273, 0.3219),
    ("B5-60 at 0.7R", 1e6): (0.3090, 0.2887),
    ("B5-60 at 0.9R", 1e6): (0.1888, 0.1788),
    ("B5-60 at 0.9R", 3e7): (0.1888, 0.1846),
    ("B5-60, sharp, at 0.7R", 1e6): (0.3488, 0.2994),
}


def b_series(blades: int, area_ratio: float, pitch_ratio: float, sharp: bool = False) -> BladeGeometry:
    """A model of 0.3 m. With `sharp`, its edges have no thickness, as in the profile `wageningen-b`."""
    size = 300 * area_ratio / blades
    sections = [
        Section(
            relative_radius=radius,
            chord_mm=chord * size,
            thickness_mm=(thickness := 300 * (a - b * blades)),
            pitch_mm=300 * pitch_ratio * (share if blades == 4 else 1),
            skew_mm=size * ((0.5 - ahead) * chord if chord else 0.2 * 2.187),
            rake_mm=150 * radius * math.tan(math.radians(15)),
            offsets=None if sharp else _b_offsets(radius, thickness, edge * thickness),
        )
        for radius, chord, ahead, a, b, share, edge in _B_OUTLINE
    ]
    return BladeGeometry.from_sections(sections, "wageningen-b", diameter_m=0.3, blades=blades)


def _b_offsets(radius: float, thickness: float, edge: float) -> Offsets:
    """The series' tables apply to the thickness less the edge's, and the edge's is added on the back."""
    shape = named_profile("wageningen-b", radius)
    face = (shape.camber - shape.thickness) / 2 * (thickness - edge)
    back = face + shape.thickness * (thickness - edge) + edge
    return Offsets(x=tuple(shape.x), back_mm=tuple(back), face_mm=tuple(face))


def section(name: str, x: Floats) -> tuple[Floats, Floats]:
    """The thickness and the mean line of a section in `XFOIL`, in chords."""
    if name.startswith("NACA 66"):
        thickness, mean_line = named_profile(NACA_66, 0.7).at(x).T
        return thickness * float(name.split()[-2]) / 100, mean_line * 0.02
    blade, radius = b_series(5, 0.6, 0.8, sharp="sharp" in name), float(name[-4:-1])
    thickness, mean_line = np.divide(blade.ordinates(radius, x), blade.at(radius).chord)
    return round_nosed(x, thickness), mean_line


def section_lifts(name: str, reynolds: float) -> tuple[float, float]:
    """The lift coefficients without and with the boundary layer, at no angle of attack."""
    flow = SectionFlow.about(CHORD_FRACTIONS, *section(name, CHORD_FRACTIONS))
    return 2 * flow.circulation(flow.speeds(0)), 2 * (viscous_circulation(flow, 0, reynolds) or math.nan)


def blade_in(content: bytes, name: str, wanted: Wanted | None = None) -> BladeGeometry:
    blade = read_blade(content, name, wanted)
    sections = [Section(**section) for section in blade.sections]
    return BladeGeometry.from_sections(
        sections, "naca66-a0.8", diameter_m=blade.diameter_m, blades=blade.blades or 0
    )


def sphere_errors(rings: int, sectors: int = 1) -> tuple[float, float]:
    """The root mean square errors of potential and speed, on a unit sphere in a unit stream."""
    polar = np.linspace(0, np.pi, rings + 1)[:, None]
    around = np.linspace(0, 2 * np.pi / sectors, 2 * rings // sectors + 1)
    nodes = np.broadcast_arrays(np.cos(polar), np.sin(polar) * np.cos(around), np.sin(polar) * np.sin(around))
    sphere = Surface(np.stack(nodes, axis=-1))
    # Across the poles, the stream has no symmetry to lean on.
    stream = np.array([1.0, 0, 0] if sectors > 1 else [0.6, 0.8, 0])
    potential, velocity = flow_about(sphere, stream, sectors)
    cosines = sphere.centres @ stream / np.linalg.norm(sphere.centres, axis=1)
    misses = potential - cosines / 2, np.linalg.norm(velocity, axis=1) - 1.5 * np.sqrt(1 - cosines**2)
    in_potential, in_speed = (math.sqrt(np.average(miss**2, weights=sphere.areas)) for miss in misses)
    return in_potential, in_speed
