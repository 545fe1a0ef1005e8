"""What a user who wants speed would write instead of beamcore: one hand-made kernel per problem.

Each knows its own problem and checks no input; the Numba ones use every core.
"""

import math

import numba as nb
import numpy as np

serial = nb.njit(fastmath=True, error_model="numpy", inline="always")
parallel = nb.njit(fastmath=True, error_model="numpy", parallel=True)


@parallel
def stream(x, P, a, L, EI, out):
    """The memory limit: five arrays in, one out."""
    for i in nb.prange(x.size):
        out[i] = x[i] + P[i] + a[i] + L[i] + EI[i]
    return out


@parallel
def point_deflection_numba(x, P, a, L, EI, out):
    for i in nb.prange(x.size):
        u, v = min(x[i], a[i]), L[i] - max(x[i], a[i])
        out[i] = P[i] * u * v * (L[i] ** 2 - u * u - v * v) / (6 * EI[i] * L[i])
    return out


@parallel
def fixed_diagrams_numba(x, w, P1, a1, P2, a2, L, EI, out):
    """Deflection of fixed-fixed beams (rows) at shared stations (columns)."""
    for i in nb.prange(w.size):
        b1, b2 = L - a1[i], L - a2[i]
        M = w[i] * L * L / 12 + (P1[i] * a1[i] * b1 * b1 + P2[i] * a2[i] * b2 * b2) / L**2
        R = w[i] * L / 2
        R += (P1[i] * b1 * b1 * (3 * a1[i] + b1) + P2[i] * b2 * b2 * (3 * a2[i] + b2)) / L**3
        k = 1 / EI[i]
        c2, c3, c4, p1, p2 = M * k / 2, -R * k / 6, w[i] * k / 24, P1[i] * k / 6, P2[i] * k / 6
        s1, s2, row = a1[i], a2[i], out[i]
        for j in range(x.size):
            t = x[j]
            u, v = max(t - s1, 0.0), max(t - s2, 0.0)
            row[j] = t * t * (c2 + t * (c3 + t * c4)) + p1 * u * u * u + p2 * v * v * v
    return out


@serial
def _quartic_peaks(c0, c1, c2, c3, c4, h):
    """Largest |y| and |y''| of a quartic on [0, h], c4 > 0."""
    A, B, C = 12 * c4, 6 * c3, 2 * c2
    t = min(max(-B / (2 * A), 0.0), h)
    curvature = max(abs(C), abs(C + t * (B + t * A)), abs(C + h * (B + h * A)))
    d = math.sqrt(max(B * B - 4 * A * C, 0.0))
    k0, k1 = min(max((-B - d) / (2 * A), 0.0), h), min(max((-B + d) / (2 * A), 0.0), h)
    best, lo, f_lo = abs(c0), 0.0, c1
    for hi in (k0, k1, h):
        f_hi = c1 + hi * (C + hi * (3 * c3 + hi * 4 * c4))
        if f_lo * f_hi < 0:
            t = lo + (hi - lo) * f_lo / (f_lo - f_hi)
            for _ in range(40):
                step = (c1 + t * (C + t * (3 * c3 + t * 4 * c4))) / (C + t * (B + t * A))
                t -= step
                if not lo < t < hi:
                    t = 0.5 * (t + step + (lo if t <= lo else hi))
                elif abs(step) < 1e-6 * h:
                    break
            best = max(best, abs(c0 + t * (c1 + t * (c2 + t * (c3 + t * c4)))))
        lo, f_lo = hi, f_hi
    return best, curvature


@serial
def _simple_span(L, start, w, P1, a1, P2, a2):
    """End rotations times EI, and the left reaction, of one span taken alone."""
    left = right = w * L**3 / 24
    R = w * L / 2
    for P, at in ((P1, a1), (P2, a2)):
        a = at - start
        if 0 <= a < L:
            k = P * (L - a) / L
            left, right, R = left + k * a * (2 * L - a) / 6, right + k * a * (L + a) / 6, R + k
    return left, right, R


@serial
def _span_peaks(L, start, w, P1, a1, P2, a2, rotation, R, Ma, Mb):
    c0, c1, c2 = 0.0, rotation + L * (2 * Ma + Mb) / 6, -Ma / 2
    c3, c4 = -(R + (Mb - Ma) / L) / 6, w / 24
    best = moment = position = 0.0
    for P, a in ((P1, a1 - start), (P2, a2 - start)):
        if 0 <= a < L:
            t = a - position
            y, m = _quartic_peaks(c0, c1, c2, c3, c4, t)
            best, moment, position = max(best, y), max(moment, m), a
            c0 += t * (c1 + t * (c2 + t * (c3 + t * c4)))
            c1 += t * (2 * c2 + t * (3 * c3 + 4 * t * c4))
            c2 += t * (3 * c3 + 6 * t * c4)
            c3 += 4 * t * c4 + P / 6
    y, m = _quartic_peaks(c0, c1, c2, c3, c4, L - position)
    return max(best, y), max(moment, m)


@serial
def three_span_peaks_one(l1, l2, l3, EI, w, P1, a1, P2, a2):
    """Exact largest |moment| and |deflection| of three spans: uniform load, two point loads."""
    p, a, q, b = (P1, a1, P2, a2) if a1 < a2 else (P2, a2, P1, a1)
    s1, e1, R1 = _simple_span(l1, 0.0, w, p, a, q, b)
    s2, e2, R2 = _simple_span(l2, l1, w, p, a, q, b)
    s3, _, R3 = _simple_span(l3, l1 + l2, w, p, a, q, b)
    d1, d2, r1, r2 = 2 * (l1 + l2), 2 * (l2 + l3), -6 * (e1 + s2), -6 * (e2 + s3)
    det = d1 * d2 - l2 * l2
    M1, M2 = (r1 * d2 - l2 * r2) / det, (r2 * d1 - l2 * r1) / det
    y1, m1 = _span_peaks(l1, 0.0, w, p, a, q, b, s1, R1, 0.0, M1)
    y2, m2 = _span_peaks(l2, l1, w, p, a, q, b, s2, R2, M1, M2)
    y3, m3 = _span_peaks(l3, l1 + l2, w, p, a, q, b, s3, R3, M2, 0.0)
    return max(m1, m2, m3), max(y1, y2, y3) / EI


@parallel
def three_span_peaks_numba(L1, L2, L3, EI, w, P1, a1, P2, a2, moment, deflection):
    for i in nb.prange(w.size):
        moment[i], deflection[i] = three_span_peaks_one(
            L1[i], L2[i], L3[i], EI[i], w[i], P1[i], a1[i], P2[i], a2[i]
        )
    return moment, deflection


@parallel
def tip_mass_roots_numba(ratio, out):
    """First roots of a cantilever whose tip mass is `ratio` times its own mass."""
    for i in nb.prange(ratio.size):
        r = ratio[i]
        for n in range(out.shape[1]):
            if n == 0:
                t = (3 / (r + 0.24267)) ** 0.25
            else:
                t = (n + 0.25) * math.pi + 0.25 * math.pi / (1 + 1.6 * r * (n + 0.4) * math.pi)
            for _ in range(20):
                s, c, e = math.sin(t), math.cos(t), math.exp(-t)
                q = e * e
                k = c * (1 - q) - s * (1 + q)
                f = 2 * e + c * (1 + q) + r * t * k
                slope = r * (k + t * (3 * q * s + q * c - s - c)) - 2 * e - s * (1 + q) - 2 * q * c
                t -= f / slope
                if abs(f / slope) < 1e-8:
                    break
            out[i, n] = t
    return out


def three_span_envelope_numpy(spans, axles, spacings, x, step):
    """Moment and shear bounds at sorted x for a vehicle stepped left to right over three spans.

    Tabulates the influence of a unit load once, then adds a shifted copy per axle.
    """
    L = np.asarray(spans)
    nodes = np.concatenate([[0], np.cumsum(L)])
    shifts = np.rint(np.concatenate([[0], np.cumsum(spacings)]) / step).astype(int)
    at = np.arange(0, nodes[-1], step)
    rows, columns = np.searchsorted(at, nodes), np.searchsorted(x, nodes)
    moment, shear = np.zeros((2, at.size, x.size))
    rotations, ends = np.zeros((2, at.size, 4))
    for i, length in enumerate(L):
        r, c = slice(*rows[i : i + 2]), slice(*columns[i : i + 2])
        a, t = at[r, None] - nodes[i], x[c] - nodes[i]
        rotations[r, i : i + 2] = (
            a * (length - a) * np.hstack([2 * length - a, length + a]) / length
        )
        moment[r, c] = np.minimum(a, t) * (1 - np.maximum(a, t) / length)
        shear[r, c] = (a > t) - a / length
    matrix = [[2 * (L[0] + L[1]), L[1]], [L[1], 2 * (L[1] + L[2])]]
    ends[:, 1:3] = -rotations[:, 1:3] @ np.linalg.inv(matrix)
    for i, length in enumerate(L):
        c, gradient = slice(*columns[i : i + 2]), (ends[:, [i + 1]] - ends[:, [i]]) / length
        moment[:, c] += ends[:, [i]] + gradient * (x[c] - nodes[i])
        shear[:, c] += gradient
    bounds = []
    for unit in (moment, shear):
        total = np.zeros((at.size + shifts[-1], x.size))
        for P, shift in zip(axles, shifts, strict=True):
            total[shift : shift + at.size] += P * unit
        bounds += [total.min(0), total.max(0)]
    return bounds


@parallel
def bridge_peaks_numba(L1, L2, L3, dead, lane, out):
    """Largest moment on three spans under dead load, a lane load and an HL-93 truck times 1.33.

    Steps the truck 0.43 m at a time, both ways, past 21 stations in each span.
    """
    step, shift, light, heavy = 0.43, 10, 1.33 * 35, 1.33 * 145
    for i in nb.prange(L1.size):
        L = (L1[i], L2[i], L3[i])
        nodes = (0.0, L[0], L[0] + L[1], L[0] + L[1] + L[2])
        n = int(nodes[3] / step) + 1
        ends, padded = np.zeros((4, n)), np.zeros(n + 4 * shift)
        line = padded[2 * shift : 2 * shift + n]
        d1, d2 = 2 * (L[0] + L[1]), 2 * (L[1] + L[2])
        r = 1 / (d1 * d2 - L[1] * L[1])
        for j in range(n):
            s = (j * step >= nodes[1]) + (j * step >= nodes[2])
            a = j * step - nodes[s]
            k = a * (L[s] - a) / L[s]
            left, right = k * (2 * L[s] - a), k * (L[s] + a)
            r1 = right if s == 0 else left if s == 1 else 0.0
            r2 = right if s == 1 else left if s == 2 else 0.0
            ends[1, j], ends[2, j] = (L[1] * r2 - r1 * d2) * r, (L[1] * r1 - r2 * d1) * r
        best = 0.0
        for s in range(3):
            first, second, start, span = ends[s], ends[s + 1], nodes[s], L[s]
            for station in range(21):
                t, total, adverse = station / 20, 0.0, 0.0
                for j in range(n):
                    a = j * step - start
                    own = max(min(a * (1 - t), (span - a) * t), 0.0)
                    line[j] = y = own + (1 - t) * first[j] + t * second[j]
                    total, adverse = total + y, adverse + max(y, 0.0)
                truck = 0.0
                for j in range(n + 2 * shift):
                    p, q, u = padded[j], padded[j + shift], padded[j + 2 * shift]
                    truck = max(
                        truck, heavy * q + max(light * p + heavy * u, heavy * p + light * u)
                    )
                best = max(best, truck + step * (dead * total + lane * adverse))
        out[i] = best
    return out
