"""What every shrink fit has: its friction, and the stress that it may leave in its hub."""

from calcs.sheets.design_sheet import CheckSheet
from calcs.working.sources import Coefficient, derived


def read_friction(sheet: CheckSheet, material: str, glycerine: str | None = None) -> None:
    """Puts μ on the sheet, for a hub of `material` on steel. Both arguments are keys of the design."""
    study = sheet.study
    family = study.get(f"{material}.family")
    if family is None:
        sheet.lack(material)
    name, friction = ("bronze", 0.13) if family == "bronze" else ("steel", 0.15)
    title, source = f"Friction of {name} on steel", study.edition.driveline.friction
    wet = glycerine and study.get(glycerine)
    if wet and (more := study.edition.connections.limits.get("fitting.glycerine")):
        sheet.given("μ_0", friction, "", title, source)
        sheet.given("μ_gly", more, "", "Increase for mounting with glycerine")
        sheet.let("μ = μ_0 + μ_gly", "", "Friction", source)
        return
    sheet.given("μ", friction, "", title, source)
    if wet:
        sheet.notes.append("This edition allows no higher friction for mounting with glycerine.")


def judge_hub_stress(sheet: CheckSheet, material: str, share: Coefficient) -> None:
    """Judges the stress σ_E on the sheet against a share of the yield strength."""
    sheet.material(material, σ_y="yield_mpa")
    sheet.given("k", share, "", "Permissible share of the yield strength")
    if sheet.study.get(f"{material}.family") == "nodular-iron":
        sheet.material(material, σ_u="tensile_mpa")
        limit, source = "min(k * σ_y, 0.3 * σ_u)", derived("UR K3.1, with its limit for cast iron")
    else:
        limit, source = "k * σ_y", share.source
    sheet.let(f"σ_perm = {limit}", "MPa", "Permissible stress", source)
    sheet.judge("σ_perm / σ_E", Coefficient(1, share.source))
