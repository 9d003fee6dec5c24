"""One Gaussian process over groups, conditioned on responses and on bounds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline
from scipy.linalg import cho_solve, cholesky, solve_triangular
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import Kernel

from rolltail.arrays import Array
from rolltail.groups.density import GroupDensity
from rolltail.surrogate.bounds import as_observations

# Joint draws are made on this many amplitudes and lengths, and interpolated to the cells.
_NODES = (12, 30)
# Less noise than this share of the prior variance is lost to rounding when groups repeat.
_RESOLUTION = 1e-11


class Warp(Protocol):
    """A rising map, for each group, between the response and the process's own variable."""

    def latent(self, response: ArrayLike, groups: Array) -> Array: ...

    def response(self, latent: Array, groups: Array) -> Array: ...


@dataclass(frozen=True)
class Prior:
    """`inputs` maps groups, which are rows of (A, L), to the kernel's coordinates.

    `luck` is the chance that a run reports an upper bound which the process in fact passes.
    """

    inputs: Callable[[Array], Array]
    warp: Warp
    kernel: Kernel
    noise_variance: float
    luck: float = 0.0


def pairs(amplitude: Array, length: Array) -> Array:
    """Every combination as a row of (A, L), in the order of a flattened (A, L) array."""
    return np.stack(np.meshgrid(amplitude, length, indexing="ij"), axis=-1).reshape(-1, 2)


class Process:
    """The response at each group equals its value (side 0), or lies above (1) or below (-1)."""

    def __init__(self, prior: Prior, groups: Array, values: Array, side: Array) -> None:
        self.prior, self.warp = prior, prior.warp
        inputs, latent = prior.inputs(groups), prior.warp.latent(values, groups)
        noise = max(prior.noise_variance, _RESOLUTION * prior.kernel.diag(inputs).max())
        variance = np.full(len(groups), noise)
        bounded = side != 0
        if bounded.any():
            exact = _regress(prior.kernel, inputs[~bounded], latent[~bounded], variance[~bounded])
            mean, covariance = exact.predict(inputs[bounded], return_cov=True)
            latent[bounded], variance[bounded] = as_observations(
                np.atleast_1d(mean),
                covariance,
                latent[bounded],
                side[bounded],
                noise,
                prior.luck,
            )
        self._regressor = _regress(prior.kernel, inputs, latent, variance)

    def mean(self, groups: Array) -> Array:
        return self._regressor.predict(self.prior.inputs(groups))

    def median(self, groups: Array) -> Array:
        """The middle prediction of the response itself; the other methods give the latent."""
        return self.warp.response(self.mean(groups), groups)

    def moments(self, groups: Array) -> tuple[Array, Array]:
        """Mean and standard deviation."""
        inputs = self.prior.inputs(groups)
        variance = self.prior.kernel.diag(inputs) - (self._explained(inputs) ** 2).sum(axis=0)
        return self.mean(groups), np.sqrt(np.maximum(variance, 1e-20))

    def covariance(self, groups: Array) -> Array:
        return self._regressor.predict(self.prior.inputs(groups), return_cov=True)[1]

    def covariance_with(self, groups: Array) -> Callable[[Array], Array]:
        """A function that gives the covariance of other groups (rows) with these (columns)."""
        inputs = self.prior.inputs(groups)
        explained = self._explained(inputs)

        def between(others: Array) -> Array:
            rows = self.prior.inputs(others)
            return self.prior.kernel(rows, inputs) - self._explained(rows).T @ explained

        return between

    def left_out(self) -> tuple[Array, Array]:
        """Mean and standard deviation, noise included, of each observation given the others."""
        fit = self._regressor
        variance = 1 / np.diag(cho_solve((fit.L_, True), np.eye(len(fit.L_))))
        return fit.y_train_ - fit.alpha_ * variance, np.sqrt(variance)

    def draws(
        self, density: GroupDensity, count: int, rng: np.random.Generator, widen: float = 1.0
    ) -> Array:
        """Joint draws of the response on the cells, in mirrored pairs: (count, A, L)."""
        amplitude, log_length = density.amplitude, np.log(density.length)
        nodes = [
            np.linspace(x[0], x[-1], n)
            for x, n in zip((amplitude, log_length), _NODES, strict=True)
        ]
        groups = pairs(nodes[0], np.exp(nodes[1]))
        jitter = _RESOLUTION * self.prior.kernel.diag(self.prior.inputs(groups)).max()
        factor = cholesky(self.covariance(groups) + jitter * np.eye(len(groups)), lower=True)
        scatter = widen * rng.standard_normal(((count + 1) // 2, len(groups))) @ factor.T
        along_amplitude = CubicSpline(nodes[0], np.eye(_NODES[0]))(amplitude)
        along_length = CubicSpline(nodes[1], np.eye(_NODES[1]))(log_length)
        scatter = along_amplitude @ scatter.reshape(-1, *_NODES) @ along_length.T
        cells = pairs(amplitude, density.length)
        latent = self.mean(cells) + np.concatenate([scatter, -scatter])[:count].reshape(count, -1)
        return self.warp.response(latent, cells).reshape(count, *density.mass.shape)

    def _explained(self, inputs: Array) -> Array:
        fit = self._regressor
        cross = self.prior.kernel(fit.X_train_, inputs)
        return solve_triangular(fit.L_, cross, lower=True, check_finite=False)


def _regress(
    kernel: Kernel, inputs: Array, latent: Array, variance: Array
) -> GaussianProcessRegressor:
    """With no data, scikit-learn predicts from the prior."""
    regressor = GaussianProcessRegressor(kernel, alpha=variance, optimizer=None)
    return regressor.fit(inputs, latent) if len(latent) else regressor
