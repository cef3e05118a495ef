"""What the section table says about the blade, which fills in what the file leaves out."""

from collections.abc import Sequence

from calcs.blade.geometry import BladeGeometry, GeometryError
from calcs.blade.profiles import NACA_66
from calcs.design.blade import Section
from calcs.sheets.outline import column_at
from calcs.study import Study


def add_blade_particulars(study: Study) -> None:
    propeller, blade = study.design.propeller, study.design.blade
    if not blade.sections:
        return
    _pitch(study, blade.sections)
    try:
        # The outline needs no profile, so any will do where none is given.
        outline = BladeGeometry.from_sections(
            blade.sections,
            blade.profile or NACA_66,
            diameter_m=propeller.diameter_m,
            hub_diameter_m=propeller.hub_diameter_m,
            blades=propeller.blades,
        )
        outline = study.cached(("blade geometry", outline), lambda: outline)
        _area_ratio(study, outline)
        _mass(study, outline if blade.profile else BladeGeometry.of(study.design))
    except GeometryError:
        # Nothing is filled in, and whatever needs these keys names them.
        return


def _covers(sections: Sequence[Section], relative_radius: float) -> bool:
    return sections[0].relative_radius <= relative_radius <= sections[-1].relative_radius


def _pitch(study: Study, sections: Sequence[Section]) -> None:
    if not _covers(sections, 0.7):
        return
    pitch = column_at(sections, "pitch_mm", 0.7) / 1000
    study.fill("propeller.pitch_07_m", pitch, f"The pitch at 0.7R is taken from the sections, {pitch:.3f} m.")


def _area_ratio(study: Study, geometry: BladeGeometry) -> None:
    ratio = geometry.area_ratio
    with study.value("blade.area_ratio") as sheet:
        method = "the chords' integral from hub to tip, for all blades, over the disc's area"
        sheet.found("EAR_s", ratio, "", "Expanded area ratio of the sections", method)
    assumption = f"The expanded area ratio is taken from the sections, {ratio:.3f}."
    study.fill("propeller.expanded_area_ratio", ratio, assumption)


def _mass(study: Study, geometry: BladeGeometry) -> None:
    blade = study.design.blade
    density = blade.material.elasticity.density_kg_m3
    mass, radius = geometry.mass_kg(density), geometry.gravity_radius_mm
    with study.value("blade.mass") as sheet:
        sheet.given("ρ_b", density, "kg/m³", "Density of the blade")
        method = "the sections' integral from hub to tip, without fillet or foot"
        sheet.found("V_b", geometry.volume_mm3 / 1e9, "m³", "Volume of one blade", method)
        sheet.let("m_s = ρ_b * V_b", "kg", "Mass of one blade, from the sections")
    with study.value("blade.gravity_radius") as sheet:
        method = "the distance of that volume's centroid from the shaft's axis"
        sheet.found("r_s", radius, "mm", "Radius of the centre of gravity, from the sections", method)
    for key, title, value, unit in (
        ("mass_kg", "mass", mass, "kg"),
        ("gravity_radius_mm", "radius of the centre of gravity", radius, "mm"),
    ):
        found = f"{value:.0f} {unit} without fillet or foot"
        study.fill(f"blade.{key}", value, f"The blade's {title} is taken from the sections: {found}.")
