"""The turbulence that a box is judged by: its spectra in time, and what scaling does to their level."""

from dataclasses import dataclass

import numpy as np

from iecwind.core.box import BoxSpec
from iecwind.core.types import Array
from iecwind.turbulence import audit_formulas, audit_mann
from iecwind.turbulence.grid import period_of


@dataclass(frozen=True)
class Model:
    """Kaimal's or von Karman's model. ``edition_2`` also stands for IEC 61400-2."""

    name: str
    hub_speed: float
    hub_height: float
    sigma: float
    edition_2: bool

    @property
    def sigmas(self) -> Array:
        """The standard deviations of u, v and w."""
        return audit_formulas.component_sigmas(self.name, self.sigma)

    def spectra(self, frequency: Array) -> Array:
        """One-sided, [component, frequency]."""
        scale = audit_formulas.length_scale(self.hub_height, self.edition_2)
        return audit_formulas.spectra(self.name, frequency, self.hub_speed, self.sigma, scale)

    def coherence(self, frequency: Array, distance: Array) -> Array:
        """That of u, [frequency, distance]."""
        scale = audit_formulas.length_scale(self.hub_height, self.edition_2)
        return audit_formulas.coherence(frequency, distance, self.hub_speed, scale, self.edition_2)


@dataclass(frozen=True)
class MannModel:
    """Mann's model, carried past the rotor at the hub speed. Without ``alpha_epsilon`` that follows from ``sigma``."""

    hub_speed: float
    sigma: float
    length: float
    gamma: float
    alpha_epsilon: float | None = None

    @property
    def sigmas(self) -> Array:
        """σ1, and the standard deviations that v and w have where u has that one."""
        variances = np.array(audit_mann.variances(self.gamma))
        return np.asarray(self.sigma * np.sqrt(variances / variances[0]))

    def wavenumbers(self, frequency: Array) -> Array:
        """k1, in rad/m."""
        return 2 * np.pi * frequency / self.hub_speed

    def spectra(self, frequency: Array) -> Array:
        """One-sided, [component, frequency]."""
        k1 = self.wavenumbers(frequency)
        samples = audit_mann.samples_of(k1)
        logarithms = np.log(audit_mann.one_point_spectra(samples, self.length, self.gamma).diagonal(axis1=1, axis2=2))
        two_sided = np.exp([audit_mann.between(k1, samples, column) for column in logarithms.T])
        level = self.alpha_epsilon or audit_mann.alpha_epsilon(self.sigma, self.length, self.gamma)
        return np.asarray(4 * np.pi * level / self.hub_speed * two_sided)


def model_of(spec: BoxSpec) -> Model | MannModel:
    """The model that a box was ordered with."""
    if spec.mann:
        return MannModel(spec.hub_speed, spec.sigma, spec.mann.length_scale, spec.mann.gamma, spec.mann.alpha_epsilon)
    return Model(spec.model, spec.hub_speed, spec.hub_height, spec.sigma, edition_2=spec.edition in ("2", "61400-2"))


def levels_of(spec: BoxSpec) -> Array | None:
    """The spectra of u, v and w over the model's. None if scaling to the box's own σ leaves that to chance."""
    if spec.scaling == "nowhere":
        return np.ones(3)
    if spec.scaling != "average":
        return None
    model = model_of(spec)
    steps = period_of(spec)
    period = steps * spec.dt
    resolved = model.spectra(np.arange(1, steps // 2) / period).sum(axis=1) / period
    return np.full(3, spec.sigma**2 / resolved[0]) if spec.mann else np.asarray(model.sigmas**2 / resolved)
