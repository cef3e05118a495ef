"""The few figures by which a surveyor knows a propeller, for the Result page and the letter."""

from approval.reports.wording import amount, capital
from calcs.design import Design

PRIME_MOVERS = {"diesel": "diesel engine", "electric": "electric motor", "turbine": "turbine"}


def particulars(design: Design) -> list[tuple[str, str]]:
    """Only what the design file declares. A design that an earlier release stored may lack any of it."""

    def told(key: str, unit: str, lead: str = "") -> str:
        value = design.get(key)
        return lead + amount(value, unit) if value else ""

    pitch_type, power = design.get("propeller.pitch_type"), told("installation.power_kw", "kW")
    rows = {
        "Type": (
            pitch_type and f"{pitch_type} pitch",
            "ducted" if design.get("propeller.ducted") else "open",
        ),
        "Diameter": (told("propeller.diameter_m", "m"), told("propeller.hub_diameter_m", "m", "hub ")),
        "Blades": (told("propeller.blades", ""), design.get("blade.construction")),
        "Blade material": (
            design.get("blade.material.grade")
            or design.get("blade.material.library")
            or (design.get("blade.material.kind") or "").replace("-", " "),
            told("blade.material.yield_mpa", "MPa", "yield "),
            told("blade.material.tensile_mpa", "MPa", "tensile "),
        ),
        "Rating (MCR)": ((power or "power not declared") + told("propeller.speed_rpm", "rpm", " at "),),
        "Pitch at 0.7R": (told("propeller.pitch_07_m", "m"),),
        "Position": (
            design.get("installation.position"),
            design.get("installation.azimuthing") and "azimuthing",
        ),
        "Prime mover": (PRIME_MOVERS.get(design.get("installation.prime_mover")),),
    }
    return [(label, capital(", ".join(filter(None, parts)))) for label, parts in rows.items() if any(parts)]
