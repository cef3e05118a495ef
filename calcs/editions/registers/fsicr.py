"""Chapter 6 of the Finnish-Swedish Ice Class Rules of 2021, and the one clause outside it that is checked."""

from calcs.design import Design
from calcs.editions.edition import read_in_2021
from calcs.editions.registers import Left, Rows, azimuthing, ducted, open_, register
from calcs.editions.registers import shared as s

_rows = Rows(read_in_2021)
_computed, _surveyor, _outside, _heading = _rows.computed, _rows.surveyor, _rows.outside, _rows.heading
_STUDY = "It applies only to a design study that the society accepts in place of these calculations."
# Table 4-1.
_LEVEL_ICE_M = {"IA Super": 1.0, "IA": 0.8, "IB": 0.6, "IC": 0.4}


def _within_level_ice(design: Design) -> bool:
    installation = design.installation
    depths = [
        each for each in (installation.shaft_depth_m, installation.ballast_shaft_depth_m) if each is not None
    ]
    cover = min(depths, default=0) - design.propeller.diameter_m / 2
    return round(cover, 9) < _LEVEL_ICE_M[design.ice_class]


REGISTER = register(
    _computed(
        "2.2",
        "The propeller must be under water",
        "propeller.submersion",
        Left("Whether the propeller's top could lie deeper than the level ice is thick", _within_level_ice),
    ),
    _heading("6", "Propulsion machinery"),
    _surveyor(
        "6.1",
        "What the chapter covers",
        Left("The thruster's local strength against ice pressure", azimuthing),
        s.TURNED_THRUSTER,
        s.FIXED_THRUSTER,
    ),
    _outside("6.2", "Symbols and loads", s.DEFINES_TERMS),
    _computed("6.3", "The design ice block", f"{s.FORCES} load.ice_torque"),
    _heading("6.4", "Materials"),
    _computed("6.4.1", "Materials in sea water", s.WET),
    _computed("6.4.2", "Materials as cold as sea water", s.COLD, s.OTHER_MATERIALS),
    _computed("6.5", "The class that a shallow IB or IC propeller needs", "load.ballast_cover"),
    _heading("6.5.1", "Loads on a blade"),
    _computed("6.5.1.1", "Backward force, open propeller", "load.backward_force", when=open_),
    _computed("6.5.1.2", "Forward force, open propeller", "load.forward_force", when=open_),
    _computed("6.5.1.3", "Load cases, open propeller", "load.case_N", when=open_),
    _computed("6.5.1.4", "Backward force, ducted propeller", "load.backward_force", when=ducted),
    _computed("6.5.1.5", "Forward force, ducted propeller", "load.forward_force", when=ducted),
    _computed("6.5.1.6", "Load cases, ducted propeller", "load.case_N", when=ducted),
    _computed("6.5.1.7", "Spindle torque under ice load", s.SPINDLE_TORQUE),
    _computed("6.5.1.8", "Spectrum of the blade loads", "load.spectrum_shape"),
    _computed("6.5.1.9", "How many ice loads a blade meets", "load.cycles"),
    _heading("6.5.2", "Thrust"),
    _computed("6.5.2.1", "Thrust from the ice", "load.{backward,forward}_thrust"),
    _computed("6.5.2.2", "Thrust in the shaft line", "load.{bollard,design}_thrust"),
    _heading("6.5.3", "Torque"),
    _computed("6.5.3.1", "Ice torque, open propeller", s.ICE_TORQUE, when=open_),
    _computed("6.5.3.2", "Ice torque, ducted propeller", s.ICE_TORQUE, when=ducted),
    _computed(
        "6.5.3.3",
        "Torque in a shaft line without resonance",
        f"shaft_line.{{resonances,engine_torque}} {s.RESPONSE}",
    ),
    _computed("6.5.3.4", "Torque in a shaft line with resonance", s.RESPONSE),
    _computed("6.5.3.4.1", "Simulation in time", f"shaft_line.milling_revolutions {s.RESPONSE}"),
    _computed("6.5.3.4.2", "Response by frequency", s.RESPONSE),
    _computed(
        "6.5.3.4.3", "How to model the shaft line", f"shaft_line.frequency_N {s.RESPONSE}", s.SHAFT_MODEL
    ),
    _heading("6.5.4", "Loads when a blade fails"),
    _computed("6.5.4.1", "Force that bends the blade", "load.failure_{force,torque}", s.ANALYSED_FORCE),
    _computed(
        "6.5.4.2", "Spindle torque when the blade bends", "load.failure_spindle_torque", s.ANALYSED_TORQUE
    ),
    _heading("6.6", "Strength"),
    _computed("6.6.1", "The blade must fail before any other part", s.PYRAMID),
    _heading("6.6.2", "The blade"),
    _computed("6.6.2.1", "Stresses in the blade", s.BLADE_STRESSES),
    _computed("6.6.2.2", "Static strength of the blade", "blade.{reference_strength,root,static}"),
    _computed("6.6.2.3", "Fatigue stress, and its exemption", "blade.{fatigue_threshold,fatigue}"),
    _computed("6.6.2.4", "Fatigue strength of the blade", "blade.fatigue"),
    _computed(
        "6.6.3",
        "Blade bolts, hub, pitch mechanism and fitting",
        f"{s.BOLTS} {s.BEARING} {s.MECHANISM} {s.SERVO} {s.BOSS} {s.KEYLESS} {s.FLANGED} fitting.key",
        s.HUB_BODY,
        s.BLADE_SEATS,
        s.BLOCK_FATIGUE,
        s.FLANGE_BENDING,
    ),
    _computed(
        "6.6.4",
        "Shaft line under ice load",
        f"{s.SHAFTS}.{{ice,fatigue}} {s.JOINTS}.{{ice,fatigue}} shaft_line.{{flanges,connections}} "
        "shaft_line.{shaft_N.mesh,connection_N.thrust,connection_N.hub_stress,bearing_N.ice} "
        "shaft_line.thrust_bearing.{ice,hub_impact}",
        Left("Seals"),
        *s.LINE_PARTS,
    ),
    _computed(
        "6.6.4.1",
        "Shaft line when a blade fails",
        f"{s.SHAFTS}.failure {s.JOINTS}.failure shaft_line.{{bearing_N,thrust_bearing}}.failure "
        "shaft_line.bearings.{aft,second} shaft_line.shaft_N.failure_torque",
    ),
    _heading("6.6.5", "Azimuthing thrusters"),
    _computed(
        "6.6.5.1", "Thruster when a blade fails", "thruster.{body,components}.failure", s.THRUSTER_MODELS
    ),
    _computed("6.6.5.2", "Impact of an ice block", "thruster.T{1a,1b,1c,2a,2b,3a,3b}.force"),
    _computed("6.6.5.3", "Entry into an ice ridge", "thruster.T{4a,4b,5a,5b}.force"),
    _computed(
        "6.6.5.4",
        "Strength of the thruster",
        s.THRUSTER_STRENGTH,
        Left("Ice impact on the propeller's hub: its cap, its fitting and its shaft", azimuthing),
    ),
    _computed(
        "6.6.5.5",
        "Vibration of the thruster",
        "thruster.body.vibration.{longitudinal,transverse}",
    ),
    _heading("6.7", "A design study in place of the rule"),
    _outside("6.7.1", "When a study may be used", _STUDY),
    _outside("6.7.2", "Loads in a study", _STUDY),
    _outside("6.7.3", "Strength in a study", _STUDY),
)
