# camcore's kernels for your own nogil loops. `cimport` this file: there is nothing to include or link.
# Every call raises CamError on bad input, with or without the GIL.
from libc.stdint cimport int64_t


cdef struct Point:
    double x
    double y

cdef struct ProfilePoint:
    double x
    double y
    double normal_x
    double normal_y
    double pressure_angle
    double shift_angle
    double curvature

cdef struct Crossing:
    double distance
    double parameter
    double x
    double y
    bint converged


cdef class Outline:
    # What a line can cross. Make one as a Cam or a Curve.
    cdef object _owner
    cdef void* _cam
    cdef void* _curve

    cdef int intersect(self, Point origin, Point direction, bint ray, Crossing* out) except -1 nogil


cdef class Cam(Outline):
    # Cam(disk_cam)
    cdef int profile(self, double angle, ProfilePoint* out) except -1 nogil


cdef class Curve(Outline):
    # Curve(hermite_curve)
    cdef int evaluate(self, double parameter, int derivative, Point* out) except -1 nogil


cdef double normal_from_radial(double radial_error, double shift_angle) except? -1 nogil
cdef double radial_from_normal(double normal_error, double shift_angle) except? -1 nogil
cdef double tolerance_draw(int64_t seed, int64_t sample, int64_t parameter, double lower, double upper) except? -1 nogil
