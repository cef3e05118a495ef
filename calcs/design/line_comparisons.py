"""What the keys of shaft line, fitting and thruster are compared with. docs/shaft-line.md has the reasons."""

from calcs.design.comparisons import Against, Fits, NotCompared

# The model
PROPELLER_GEOMETRY = Against("file", "for the propeller, the inertia of its blades and hub, with the water")
USUAL_INERTIA = Against("usual", "the energy that the mass stores, for the power that it gives or takes")
GEAR_TRAIN = Against("file", "the speeds of the neighbouring masses, and the gears")
STEEL_SHAFT = Against("mechanics", "a steel shaft's stiffness, diameter and length against each other")
FLEXIBILITY = Against("mechanics", "a coupling twists at least as far as a steel shaft does")
USUAL_TWIST = Against("usual", "the length that the stiffness implies or, without a diameter, the twist")
STEEL_DAMPING = Against("mechanics", "the little energy that steel can lose in a cycle")
USUAL_DAMPING = Against("usual", "the damping of rubber, of an engine, or of the water on a propeller")

# The prime mover
MANOEUVRING = Against("file", "a fixed pitch propeller must slow down to reduce its thrust")
PROPELLER_LAW = Against("mechanics", "the torque that the propeller takes at that speed")
FIRING_PULSES = Against("usual", "a diesel's pulses, for its mean torque")
PHASE = NotCompared("every angle is possible, and only the engine's maker knows it")

# The parts
RESERVE = Against("usual", "up to 4 times what the loads require")
BESIDE_THE_SHAFT = Against("usual", "in proportion to the diameter of its shaft")
SHARE_OF_BENDING = Against("usual", "no less than the share that the bearings' places give")
THRUST_PATH = Against("usual", "true for a joint that turns with the propeller")
DRY_FIT = Against("usual", "false, where the edition allows more friction with glycerine")
ON_THE_CIRCLE = Fits("the circle")
BOUNDED = NotCompared("one check fails if it is too high, and another if it is too low")

# The thruster
TABULATED = Against("usual", "no less than the value in the rule's table")
LEADING = Against("file", "installation.position, which is pulling only if the propeller meets the ice first")
BODY_SHAPE = Against("usual", "in proportion to the body, or for the hub cap to the hub")
OTHER_CASES = Against("usual", "the other load cases, where this one has over 4 times the strength it needs")
RULE_FORCE = Against("usual", "up to 4 times the rule's force")
BLADE_ORDER = Against("usual", "for the lowest mode in each direction, 0.2 to 5 times the blade order at MCR")
HALF_POWER = Against("usual", "for a fixed pitch propeller, no more than the propeller law gives")
