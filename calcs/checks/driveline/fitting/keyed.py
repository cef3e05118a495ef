"""A propeller on a key, which is not calculated."""

from calcs.checks.driveline.fitting.base import Fitting
from calcs.sheets.design_sheet import CheckSheet


class Keyed(Fitting):
    def add_checks(self) -> None:
        forbidden = self.study.edition.driveline.keys_forbidden

        def judge(sheet: CheckSheet) -> None:
            if forbidden:
                if forbidden.provenance == "unverified":
                    self.study.unverified.append("The ban on keyed propellers")
                sheet.settle("fail", "This edition does not allow a keyed propeller.")
            else:
                sheet.settle("incomplete", "Only keyless and flanged fittings are calculated.")

        self.fit.check("key", "key", judge, forbidden)
