# Finding the row of a numbered cell, for the hook walks.

cdef inline int index_rows(const int* length, int rows, int* first, int* guide) noexcept nogil:
    # Number the cells by rows. guide[c >> shift] is a row at or above cell c's, on average by
    # less than one, so finding the row takes constant time on every shape.
    cdef int i, bucket = 0, shift = 0
    for i in range(rows):
        first[i + 1] = first[i] + length[i]
    while first[rows] >> shift > 2 * rows:
        shift += 1
    for i in range(rows):
        while bucket <= (first[i + 1] - 1) >> shift:
            guide[bucket] = i
            bucket += 1
    return shift
