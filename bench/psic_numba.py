"""The scheme of package psic in numba, for a periodic box with Stokes drag."""

import numba
import numpy as np
from harness import Array
from source_numba import horner

GAMMA, STOPPING_TIME, GHOSTS, REACH = 1.4, 0.2, 8, 6
jit = numba.njit(fastmath=True, error_model="numpy")


@jit
def weno_z(a: float, b: float, c: float, d: float, e: float) -> float:
    """Reconstruct on the far face of c."""
    b0 = 13 / 12 * (a - 2 * b + c) ** 2 + (a - 4 * b + 3 * c) ** 2 / 4
    b1 = 13 / 12 * (b - 2 * c + d) ** 2 + (b - d) ** 2 / 4
    b2 = 13 / 12 * (c - 2 * d + e) ** 2 + (3 * c - 4 * d + e) ** 2 / 4
    tau = b0 - b2
    w0, w1, w2 = 1 + (tau / (b0 + 1e-60)) ** 2, 1 + (tau / (b1 + 1e-60)) ** 2, 1 + (tau / (b2 + 1e-60)) ** 2
    total = w0 * (2 * a - 7 * b + 11 * c) + 6 * w1 * (5 * c + 2 * d - b) + 3 * w2 * (2 * c + 5 * d - e)
    return total / (6 * (w0 + 6 * w1 + 3 * w2))


@jit
def face_fluxes(q: Array, u: Array, p: Array) -> Array:
    """Return the fluxes at the faces of the inner cells, by characteristic WENO-Z."""
    sound = np.sqrt(GAMMA * p / q[0])
    f = np.stack((q[1], q[1] * u + p, (q[2] + p) * u))
    out = np.zeros((3, len(u) - 2 * GHOSTS + 1))
    plus, minus = np.empty(6), np.empty(6)
    for face in range(out.shape[1]):
        j = face + GHOSTS - 1
        s = 1 / (1 + np.sqrt(q[0, j + 1] / q[0, j]))
        v = s * u[j] + (1 - s) * u[j + 1]
        a2 = s * sound[j] ** 2 + (1 - s) * sound[j + 1] ** 2
        a2 += (GAMMA - 1) / 2 * s * (1 - s) * (u[j + 1] - u[j]) ** 2
        a, b = np.sqrt(a2), (GAMMA - 1) / a2
        for sign in (-1.0, 0.0, 1.0):
            l0, l1, l2, top = 1 - b * v * v / 2, b * v, -b, v * v / 2
            if sign:
                l0, l1, l2 = (b * v * v / 2 - sign * v / a) / 2, (sign / a - b * v) / 2, b / 2
                top += 1 / b + sign * v * a
            fastest = 0.0
            for i in range(j - 2, j + 4):
                fastest = max(fastest, abs(u[i] + sign * sound[i]))
            for n in range(6):
                i = j - 2 + n
                flux = l0 * f[0, i] + l1 * f[1, i] + l2 * f[2, i]
                state = fastest * (l0 * q[0, i] + l1 * q[1, i] + l2 * q[2, i])
                plus[n], minus[n] = flux + state, flux - state
            wave = weno_z(plus[0], plus[1], plus[2], plus[3], plus[4]) / 2
            wave += weno_z(minus[5], minus[4], minus[3], minus[2], minus[1]) / 2
            out[0, face] += wave
            out[1, face] += wave * (v + sign * a)
            out[2, face] += wave * top
    return out


@jit
def eno(u: Array) -> Array:
    """Return the coefficients of the ENO quintic from each cell to the next."""
    diff = np.zeros((6, len(u)))
    diff[0] = u
    for order in range(1, 6):
        diff[order, :-1] = (diff[order - 1, 1:] - diff[order - 1, :-1]) / order
    out, basis = np.zeros((len(u), 6)), np.zeros(6)
    for j in range(4, len(u) - 5):
        out[j, 0], out[j, 1], first, newest = diff[0, j], diff[1, j], j, j + 1
        basis[:] = 0
        basis[1] = 1
        for order in range(2, 6):
            for i in range(order, 0, -1):
                basis[i] = basis[i - 1] - (newest - j) * basis[i]
            lean, newest = 2 * (j - first) - (order - 2), first + order
            if abs(diff[order, first - 1]) * (1 + (lean > 0)) < abs(diff[order, first]) * (1 + (lean < 0)):
                first = newest = first - 1
            for i in range(1, order + 1):
                out[j, i] += diff[order, first] * basis[i]
    return out


@jit
def rate(gas: Array, dust: Array, mass: float, poly: tuple[float, ...], out: Array) -> Array:
    """Write the particles' rates of change to out, and return the gas's."""
    n = gas.shape[1]
    q = np.concatenate((gas[:, n - GHOSTS :], gas, gas[:, :GHOSTS]), axis=1)
    u = q[1] / q[0]
    flux = face_fluxes(q, u, (GAMMA - 1) * (q[2] - q[1] * u / 2))
    fit, reaction, weights = eno(u), np.zeros((2, n + 4 * GHOSTS)), np.empty(2 * REACH)
    for i in range(dust.shape[1]):
        place, v = dust[0, i] * n - 0.5 + GHOSTS, dust[1, i]
        j = int(place)
        f, c = place - j, fit[j]
        slip = ((((c[5] * f + c[4]) * f + c[3]) * f + c[2]) * f + c[1]) * f + c[0] - v
        out[0, i], out[1, i] = v, slip / STOPPING_TIME
        total = 0.0
        for k in range(2 * REACH):
            weights[k] = horner(poly, ((k + 1 - REACH - f) * (1 / REACH)) ** 2)
            total += weights[k]
        force = mass * slip / STOPPING_TIME / total
        momentum, energy = reaction[0, j + GHOSTS + 1 - REACH :], reaction[1, j + GHOSTS + 1 - REACH :]
        for k in range(2 * REACH):
            momentum[k] += force * weights[k]
            energy[k] += force * v * weights[k]
    change: Array = (flux[:, :-1] - flux[:, 1:]) * n
    for j in range(reaction.shape[1]):
        change[1, (j - 2 * GHOSTS) % n] -= reaction[0, j] * n
        change[2, (j - 2 * GHOSTS) % n] -= reaction[1, j] * n
    return change


@jit
def blend(out: Array, a: float, old: Array, new: Array, dt: float, change: Array) -> None:
    """Do one Runge-Kutta stage without temporary arrays."""
    for k in range(out.shape[0]):
        for i in range(out.shape[1]):
            out[k, i] = a * old[k, i] + (1 - a) * (new[k, i] + dt * change[k, i])


@jit
def solve(cells: int, count: int, steps: int, poly: tuple[float, ...]) -> Array:
    """Return the gas's velocity after that many steps."""
    u = 0.1 * np.sin(2 * np.pi * (np.arange(cells) + 0.5) / cells)
    gas = np.stack((np.ones(cells), u, 1 / GAMMA / (GAMMA - 1) + u * u / 2))
    dust = np.stack(((np.arange(count) + 0.5) / count, np.zeros(count)))
    gas1, dust1, change, dt = gas.copy(), dust.copy(), dust.copy(), 0.4 / 1.2 / cells
    for _ in range(steps):
        for stage in range(3):
            a = (0.0, 0.75, 1 / 3)[stage]
            g, d = (gas, dust) if stage == 0 else (gas1, dust1)
            gas_change = rate(g, d, 1 / count, poly, change)
            blend(gas if stage == 2 else gas1, a, gas, g, dt, gas_change)
            blend(dust if stage == 2 else dust1, a, dust, d, dt, change)
        for i in range(count):
            dust[0, i] -= np.floor(dust[0, i])
    velocity: Array = gas[1] / gas[0]
    return velocity
