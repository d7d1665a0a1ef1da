# Blackman and Vigna's xoshiro256**. See plain/generator.py for the definition.

from libc.stdint cimport uint32_t, uint64_t


cdef struct Generator:
    uint64_t state[4]


cdef inline uint64_t rotate(uint64_t word, int bits) noexcept nogil:
    return word << bits | word >> (64 - bits)


cdef inline Generator stream(const uint64_t* key, uint64_t number) noexcept nogil:
    cdef Generator generator
    cdef uint64_t word
    cdef int k
    for k in range(4):
        word = key[k] + (number + 1) * 0x9E3779B97F4A7C15ULL
        word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9ULL
        word = (word ^ word >> 27) * 0x94D049BB133111EBULL
        generator.state[k] = word ^ word >> 31
    return generator


cdef inline uint64_t next_word(Generator* generator) noexcept nogil:
    cdef uint64_t* s = generator.state
    cdef uint64_t result = rotate(s[1] * 5, 7) * 9, shifted = s[1] << 17
    s[2] ^= s[0]
    s[3] ^= s[1]
    s[1] ^= s[2]
    s[0] ^= s[3]
    s[2] ^= shifted
    s[3] = rotate(s[3], 45)
    return result


cdef inline int below(Generator* generator, uint32_t bound) noexcept nogil:
    cdef uint64_t product = (next_word(generator) >> 32) * bound
    # The first test spares the division on almost every draw.
    while <uint32_t> product < bound and <uint32_t> product < (<uint32_t> -bound) % bound:
        product = (next_word(generator) >> 32) * bound
    return <int> (product >> 32)
