"""The whole propeller must lie under water."""

from calcs.study import Study
from calcs.working.sources import Coefficient

CHECK, TITLE = "propeller.submersion", "Propeller, submersion"
DEPTH, BALLAST_DEPTH = "installation.shaft_depth_m", "installation.ballast_shaft_depth_m"


def add_submersion(study: Study) -> None:
    source, radius = study.edition.sources["submersion"], study.design.propeller.diameter_m / 2
    in_ballast = study.get(BALLAST_DEPTH) if study.edition.submerged_in_ballast else None
    if study.get(DEPTH) is None and (in_ballast is None or in_ballast >= radius):
        study.not_described(CHECK, TITLE, [DEPTH], source, kind="arrangement")
        return
    with study.check(CHECK, TITLE, source, kind="arrangement") as sheet:
        sheet.read(D="propeller.diameter_m")
        depths = ["h_0"] if sheet.declared("h_0", DEPTH) else []
        if in_ballast is not None:
            sheet.read(h_b=BALLAST_DEPTH)
            depths.append("h_b")
        elif study.edition.submerged_in_ballast:
            sheet.assume("No depth in ballast is declared, so only the lower ice waterline is judged.")
        # Where both depths are too small, raising one of them cannot help.
        if sum(sheet[symbol] < radius for symbol in depths) < 2:
            sheet.dimension = BALLAST_DEPTH if min(depths, key=sheet.__getitem__) == "h_b" else DEPTH
        depth = depths[0] if len(depths) == 1 else "min(h_0, h_b)"
        sheet.let(f"h_top = {depth} - D/2", "m", "Least depth of the propeller's top")
        sheet.judge(f"{depth} / (D/2)", Coefficient(1, source))
