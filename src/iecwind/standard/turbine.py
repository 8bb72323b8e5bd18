"""The few dimensions of a turbine that its wind depends on."""

from dataclasses import dataclass

from iecwind.core.errors import InputError, require_range, unknown


@dataclass(frozen=True)
class Turbine:
    """Lengths in m, wind speeds in m/s. ``overhang`` is from the yaw axis to the rotor."""

    hub_height: float
    diameter: float
    cut_in: float
    rated: float
    cut_out: float
    overhang: float = 0.0

    def __post_init__(self) -> None:
        require_range("hub_height", self.hub_height, 0.1, 1000, "m")
        require_range("diameter", self.diameter, 0.1, 1000, "m")
        require_range("overhang", self.overhang, 0, 100, "m")
        for name in ("cut_in", "rated", "cut_out"):
            require_range(name, getattr(self, name), 0.1, 100, "m/s")
        if self.hub_height <= self.diameter / 2:
            raise InputError(
                f"hub height {self.hub_height:g} m must exceed the rotor's radius, "
                f"{self.diameter / 2:g} m (diameter {self.diameter:g} m)"
            )
        if not self.cut_in < self.rated < self.cut_out:
            raise InputError(
                "speeds are out of order: cut-in < rated < cut-out must hold, but they are "
                f"{self.cut_in:g}, {self.rated:g} and {self.cut_out:g} m/s"
            )


# Jonkman et al., NREL/TP-500-38060 (2009); Gaertner et al., NREL/TP-5000-75698 (2020).
# The overhangs are those of their OpenFAST models, to 0.1 m.
REFERENCE_TURBINES = {
    "nrel5mw": Turbine(90.0, 126.0, 3.0, 11.4, 25.0, 5.0),
    "iea15mw": Turbine(150.0, 240.0, 3.0, 10.59, 25.0, 12.1),
}
REFERENCE_TITLES = {"nrel5mw": "NREL 5 MW", "iea15mw": "IEA 15 MW"}


def reference_name(text: str) -> str:
    """The key of a built-in turbine, however it is spaced or capitalised."""
    name = "".join(filter(str.isalnum, text.lower()))
    if text.lower().endswith(".fst"):
        raise InputError(f"turbine names a built-in one, {' or '.join(REFERENCE_TURBINES)}; an .fst goes to --model")
    if name not in REFERENCE_TURBINES:
        raise unknown("turbine", text, REFERENCE_TURBINES)
    return name


def reference_turbine(name: str) -> Turbine:
    """A built-in turbine: ``nrel5mw`` or ``iea15mw``."""
    return REFERENCE_TURBINES[reference_name(name)]
