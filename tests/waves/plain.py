"""The high-order spectral method as West et al. state it, in plain NumPy: the solver's oracle."""

from math import factorial

import numpy as np
from scipy.fft import irfft, irfft2, rfft, rfft2

GRAVITY = 9.81


def tanh_kh(k, depth):
    return np.ones_like(k) if np.isinf(depth) else np.tanh(k * depth)


def nonlinear_terms(eta, phi, length, depth, order):
    """The nonlinear parts of eta_t and phi_t. All four are Fourier amplitudes, on the last axis."""
    modes = eta.shape[-1]
    points = (order + 1) * modes + (order + 1) * modes % 2
    k = 2 * np.pi / length * np.arange(points // 2 + 1)
    tanh = tanh_kh(k, depth)

    def on_grid(spectrum, factor):
        return irfft(spectrum * factor[: spectrum.shape[-1]], points, norm="forward")

    height, eta_x, phi_x = on_grid(eta, k**0), on_grid(eta, 1j * k), on_grid(phi, 1j * k)
    taylor = [height**n / factorial(n) for n in range(order)]
    dz, w, potential = {}, {}, phi  # dz[m, n]: n derivatives in z of the potential of order m
    for m in range(1, order + 1):
        if m > 1:
            potential = rfft(-sum(taylor[n] * dz[m - n, n] for n in range(1, m)), norm="forward")
        for n in range(1, order - m + 2):
            dz[m, n] = on_grid(potential, k**n * tanh ** (n % 2))
        w[m] = sum(taylor[n] * dz[m - n, n + 1] for n in range(m))

    def w_up_to(top):
        return sum(w[m] for m in w if m <= top)

    def w_squared_up_to(top):
        return sum(w[m] * w[n] for m in w for n in w if m + n <= top)

    eta_t = w_up_to(order) - w[1] + eta_x**2 * w_up_to(order - 2)
    phi_t = (w_squared_up_to(order) + eta_x**2 * w_squared_up_to(order - 2)) / 2
    if order > 1:
        eta_t, phi_t = eta_t - eta_x * phi_x, phi_t - phi_x**2 / 2
    return rfft([eta_t, phi_t], norm="forward")[..., :modes]


def solve(eta, phi, *, length, depth, order, duration, steps, ramp=lambda time: 1.0):
    """Classical Runge-Kutta with an integrating factor and a fixed step. Returns eta and phi."""
    points, size = eta.shape[-1], duration / steps
    state = rfft([eta, phi], norm="forward")[..., : (points + 1) // 2]
    k = 2 * np.pi / length * np.arange(state.shape[-1])
    omega = np.sqrt(GRAVITY * k * tanh_kh(k, depth))
    cos, sin_over_omega = np.cos(omega * size / 2), size / 2 * np.sinc(omega * size / 2 / np.pi)

    def half_step(y):
        return cos * y + sin_over_omega * np.array([omega**2 / GRAVITY * y[1], -GRAVITY * y[0]])

    def rate(time, y):
        return ramp(time) * nonlinear_terms(*y, length, depth, order)

    for time in size * np.arange(steps):
        middle, first = half_step(state), half_step(rate(time, state))
        second = rate(time + size / 2, middle + size / 2 * first)
        third = rate(time + size / 2, middle + size / 2 * second)
        fourth = rate(time + size, half_step(middle + size * third))
        state = half_step(middle + size / 6 * (first + 2 * second + 2 * third)) + size / 6 * fourth
    return irfft(state, points, norm="forward")


def plane_terms(eta, phi, sides, depth, order):
    """As `nonlinear_terms`, but all are (y, x), on a grid too fine for any product to alias."""
    kx = 2 * np.pi * np.fft.rfftfreq(eta.shape[1], sides[0] / eta.shape[1])
    ky = 2 * np.pi * np.fft.fftfreq(eta.shape[0], sides[1] / eta.shape[0])[:, None]
    k = np.hypot(kx, ky)

    def applied(factor, field):
        return irfft2(factor * rfft2(field), eta.shape)

    def dz(n, field):
        return applied(k**n * tanh_kh(k, depth) ** (n % 2), field)

    potentials, w = [phi], []
    for m in range(order):
        if m > 0:
            lower = (eta**n / factorial(n) * dz(n, potentials[m - n]) for n in range(1, m + 1))
            potentials.append(-sum(lower))
        w.append(sum(eta**n / factorial(n) * dz(n + 1, potentials[m - n]) for n in range(m + 1)))

    def w_squared_up_to(top):
        return sum(w[m] * w[n] for m in range(order) for n in range(order) if m + n + 2 <= top)

    slope, flow = (
        np.array([applied(1j * kx, each), applied(1j * ky, each)]) for each in (eta, phi)
    )
    steepness = (slope**2).sum(axis=0)
    eta_t = sum(w[1:]) + steepness * sum(w[: max(order - 2, 0)]) - (slope * flow).sum(axis=0)
    phi_t = w_squared_up_to(order) + steepness * w_squared_up_to(order - 2) - (flow**2).sum(axis=0)
    return np.array([eta_t, phi_t / 2]) * (order > 1)
