"""The panel method's errors. Takes the paths of P4119.DAT and pptc.pff, which are not ours to ship."""

import sys
from collections.abc import Iterable
from pathlib import Path
from unittest.mock import patch

from benchmarks import hydro_references as known
from calcs.hydro.grid import Resolution
from calcs.hydro.propeller import PanelModel
from calcs.hydro.rating import flow_with
from calcs.hydro.viscosity import Scale


def _errors(model: PanelModel, points: Iterable[tuple[float, ...]], wake_pitch: float | None = None) -> str:
    flows = ((model.flow(advance, wake_pitch), kt, kq) for advance, kt, kq in points)
    return " | ".join(
        f"{100 * (f.kt / kt - 1):+.1f}, {100 * (10 * f.kq / kq - 1):+.1f}" for f, kt, kq in flows
    )


def _dtmb_4119(path: Path) -> None:
    blade, scale = known.blade_in(path.read_bytes(), path.name), Scale(0.304, 10)
    print("DTMB 4119: errors of K_T and K_Q in %, at J =", *(point[0] for point in known.JESSUP))
    print("  against Jessup:", _errors(PanelModel(blade, scale), known.JESSUP))
    print("  40 × 24 panels:", _errors(PanelModel(blade, scale, 0, Resolution(40, 24)), known.JESSUP))
    for length in (0.75, 3, 8):
        with patch("calcs.hydro.grid.CAP_LENGTH", length):
            print(f"  cap of {length} hub diameters:", _errors(PanelModel(blade, scale), known.JESSUP))
    print("  wake at the blade's pitch:", _errors(PanelModel(blade, scale), known.JESSUP, 1.084))
    print("  inviscid, against PROPAN:", _errors(PanelModel(blade, None), known.PROPAN, 1.084))


def _potsdam(path: Path) -> None:
    model = PanelModel(known.blade_in(path.read_bytes(), path.name), Scale(0.25, 15))
    print("Potsdam: errors of K_T and K_Q in %, at J =", *(point[0] for point in known.POTSDAM))
    print("  against SVA:", _errors(model, known.POTSDAM))


def _sections() -> None:
    print("Sections: lift coefficients without and with viscosity, and XFOIL's")
    for (name, reynolds), theirs in known.XFOIL.items():
        print(
            f"  {name}, {reynolds:.0e}:",
            *(f"{cl:.3f}" for cl in (*known.section_lifts(name, reynolds), *theirs)),
        )


def _b_series() -> None:
    print("B-series: errors of K_T and K_Q in %, at J/(P/D) =", *known.B_ADVANCES)
    for (blades, area, pitch), (kts, kqs) in known.B_SERIES.items():
        model = PanelModel(known.b_series(blades, area, pitch), Scale(0.3, 20))
        points = [(pitch * share, kt, kq) for share, kt, kq in zip(known.B_ADVANCES, kts, kqs, strict=True)]
        print(f"  B{blades}-{100 * area:.0f}, P/D {pitch}:", _errors(model, points))
        matched = ((flow_with(model, "kt", kt), kq) for _, kt, kq in points[1:])
        print("    K_Q at equal K_T:", *(f"{100 * (10 * f.kq / kq - 1):+.1f}" for f, kq in matched if f))
        if (blades, area, pitch) == (5, 0.6, 0.8):
            blunt, sharp = model.geometry, known.b_series(blades, area, pitch, sharp=True)
            for name, variant in {
                "sharp edges, inviscid": PanelModel(sharp, None),
                "sharp edges": PanelModel(sharp, model.scale),
                "inviscid": PanelModel(blunt, None),
                "0.24 m at 7.5 rev/s": PanelModel(blunt, Scale(0.24, 7.5)),
                "40 × 24 panels": PanelModel(blunt, model.scale, 0, Resolution(40, 24)),
            }.items():
                print(f"    {name}:", _errors(variant, points))


def main() -> None:
    for rings in (8, 16, 32):
        potential, speed = known.sphere_errors(rings)
        print(
            f"sphere of {2 * rings**2} panels: errors of {potential:.2g} in potential, {speed:.2g} in speed"
        )
    _sections()
    for path in map(Path, sys.argv[1:]):
        (_potsdam if path.suffix == ".pff" else _dtmb_4119)(path)
    _b_series()


if __name__ == "__main__":
    main()
