# The C++ calls behind the kernels.
from libcpp cimport bool as flag


cdef extern from "kernels/support.hpp" namespace "camcore" nogil:
    cdef cppclass Execution:
        pass

    cdef cppclass CorePoint "camcore::Point":
        pass

    cdef cppclass Values "camcore::Span<const double>":
        Values(const double*, size_t)

    cdef cppclass Points "camcore::Span<const camcore::Point>":
        Points(const CorePoint*, size_t)

    cdef struct Lines:
        Points origins
        Points directions
        flag rays

    cdef struct ProfileColumns:
        double* x
        double* y
        double* normal_x
        double* normal_y
        double* pressure_angle
        double* shift_angle
        double* curvature

    cdef struct CrossingColumns:
        double* distance
        double* parameter
        double* x
        double* y
        flag* converged

    const Execution& serial "camcore::python::serial"()
    void raise_current "camcore::python::raise_current"()

    cdef cppclass DiskCam:
        void profile(Values, const ProfileColumns&, const Execution&) except +raise_current
        void intersect(const Lines&, const CrossingColumns&, const Execution&) except +raise_current

    cdef cppclass HermiteCurve:
        void evaluate(Values, int, CorePoint*, const Execution&) except +raise_current
        void intersect(const Lines&, const CrossingColumns&, const Execution&) except +raise_current

    double core_to_normal "camcore::normal_from_radial"(double, double) except +raise_current
    double core_to_radial "camcore::radial_from_normal"(double, double) except +raise_current
    double core_draw "camcore::tolerance_draw"(uint64_t, uint64_t, uint64_t, double, double) except +raise_current
