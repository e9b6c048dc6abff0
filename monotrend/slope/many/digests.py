"""BLAKE2b (RFC 7693) of many messages of one length, side by side in vector lanes.

hashlib holds the GIL over a short message, which would stop threads from sharing tied series.
"""

from math import isqrt

import numpy as np
from numpy.typing import NDArray

from ...arrays import Ints, Words
from ...kernels.compiler import kernel
from ...kernels.lanes import LANES

Bytes = NDArray[np.uint8]

_BLOCK = 128
# The first 64 bits of the fractional part of each of these primes' square roots.
_START = np.array([isqrt(prime << 128) % 2**64 for prime in (2, 3, 5, 7, 11, 13, 17, 19)], "u8")
# The order in which each of the twelve rounds takes a block's words. The last two repeat.
_ORDERS = """
    0123456789abcdef ea489fd61c02b753 b8c052fdae367194 7931dcbe265a40f8 905724afe1bc683d
    2c6a0b834d75fe19 c51fed4a0763928b db7ec13950f4862a 6fe9b308c2d714a5 a2847615fb9e3cd0
    0123456789abcdef ea489fd61c02b753
"""
# The state is a square of 16 words. A round mixes each column, and then each diagonal.
_MIXED = "048c 159d 26ae 37bf 05af 16bc 278d 349e"
_STEPS = np.array(
    [
        [int(digit, 16) for digit in mixed + order[2 * step : 2 * step + 2]]
        for order in _ORDERS.split()
        for step, mixed in enumerate(_MIXED.split())
    ]
)


def blake2b_rows(messages: Bytes, size: int) -> Bytes:
    """`hashlib.blake2b(row, digest_size=size).digest()` of each row, which may not be empty."""
    count, length = messages.shape
    padded = np.zeros((count, length + -length % _BLOCK), np.uint8)
    padded[:, :length] = messages
    return _digests(padded.view(np.uint64), length, size, _START, _STEPS).view(np.uint8)[:, :size]


@kernel
def _digests(messages: Words, length: int, size: int, start: Words, steps: Ints) -> Words:
    count, words = messages.shape
    digests, chained = np.empty((count, 8), np.uint64), np.empty((8, LANES), np.uint64)
    state, block = np.empty((16, LANES), np.uint64), np.zeros((16, LANES), np.uint64)
    for first in range(0, count, LANES):
        used = min(LANES, count - first)
        for i in range(8):
            chained[i] = start[i] ^ np.uint64(0 if i else 0x01010000 | size)
        for at in range(0, words, 16):
            for lane in range(used):
                for i in range(16):
                    block[i, lane] = messages[first + lane, at + i]
            for i in range(8):
                for lane in range(LANES):
                    state[i, lane], state[8 + i, lane] = chained[i, lane], start[i]
            state[12] = start[4] ^ np.uint64(min(8 * at + _BLOCK, length))
            state[14] = ~start[6] if at + 16 == words else start[6]
            _mix(state, block, steps)
            for i in range(8):
                for lane in range(LANES):
                    chained[i, lane] ^= state[i, lane] ^ state[8 + i, lane]
        for lane in range(used):
            for i in range(8):
                digests[first + lane, i] = chained[i, lane]
    return digests


@kernel
def _mix(state: Words, block: Words, steps: Ints) -> None:
    for step in range(len(steps)):
        i, j, k, m = steps[step, 0], steps[step, 1], steps[step, 2], steps[step, 3]
        x, y = steps[step, 4], steps[step, 5]
        for lane in range(LANES):
            a, b, c, d = state[i, lane], state[j, lane], state[k, lane], state[m, lane]
            a += b + block[x, lane]
            d = _rotated(d ^ a, 32)
            c += d
            b = _rotated(b ^ c, 24)
            a += b + block[y, lane]
            d = _rotated(d ^ a, 16)
            c += d
            b = _rotated(b ^ c, 63)
            state[i, lane], state[j, lane], state[k, lane], state[m, lane] = a, b, c, d


@kernel
def _rotated(word: np.uint64, bits: int) -> np.uint64:
    return word >> np.uint64(bits) | word << np.uint64(64 - bits)
