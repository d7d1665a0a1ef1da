# loops.h says what each loop does.

ctypedef const double* Input

cdef extern from "arithmetic.h" nogil:
    ctypedef struct Modulus:
        double prime
        double inverse

    ctypedef struct Loops:
        const char* name
        void multiply(double*, Input, Input, ptrdiff_t, Modulus) noexcept nogil
        void add_products(double*, Input, Input, ptrdiff_t, Modulus) noexcept nogil
        void scale(double*, Input, double, ptrdiff_t, Modulus) noexcept nogil
        void add_multiple(double*, Input, Input, double, ptrdiff_t, Modulus) noexcept nogil
        double dot(Input, Input, ptrdiff_t, Modulus) noexcept nogil
        void split(double*, double*, double, ptrdiff_t, Modulus) noexcept nogil
        void join(double*, double*, double, ptrdiff_t, Modulus) noexcept nogil
        void forward(double*, ptrdiff_t, ptrdiff_t, ptrdiff_t, Input, Modulus) noexcept nogil
        void backward(double*, ptrdiff_t, ptrdiff_t, ptrdiff_t, Input, Modulus) noexcept nogil
        void transpose(double*, ptrdiff_t, Input, ptrdiff_t) noexcept nogil
        void pack(double*, double*, Input, Input, Input, Input, Modulus) noexcept nogil
        void add_weighted(double*, Input, Input, Input, ptrdiff_t, Modulus) noexcept nogil

    double times(double a, double b, Modulus m)
    double reduced(double a, Modulus m)
    void prefetch_tile(const double* tile)
    const Loops* portable_loops()
    const Loops* vector_loops()
