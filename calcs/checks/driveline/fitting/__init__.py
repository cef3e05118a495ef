"""The propeller's fitting and its boss."""

from functools import partial

from calcs.checks.driveline.fitting.flanged import Flanged
from calcs.checks.driveline.fitting.keyed import Keyed
from calcs.checks.driveline.fitting.keyless import Keyless
from calcs.checks.materials import judge_elongation, judge_toughness
from calcs.loads.torsion.response import Torsion
from calcs.study import Study

_KINDS: dict[str, type[Keyless | Flanged | Keyed]] = {"keyless": Keyless, "flanged": Flanged, "keyed": Keyed}


def add_fitting(study: Study, torsion: Torsion | None) -> None:
    fitting = _KINDS[study.get("fitting.kind")](study, torsion)
    fitting.add_checks()
    wet = study.edition.sources["sea_water_materials"]
    fitting.boss.check(
        "elongation", "elongation", partial(judge_elongation, fitting.boss_material), wet, kind="material"
    )
    toughness = partial(judge_toughness, fitting.boss_material, in_sea_water=True)
    fitting.boss.check("charpy", "impact energy", toughness, wet, kind="material")
