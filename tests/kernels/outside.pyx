# A user's own module: it needs camcore's .pxd, and nothing to include or link.
from camcore.kernels cimport (Cam, Crossing, Curve, Point, ProfilePoint, normal_from_radial, radial_from_normal,
                              tolerance_draw)


def gaps(cam, curve, const double[:] angles, double[:, :] out):
    """The radial gap from a cam to a curve, the normal gap by the shift angle, and the radial one again."""
    cdef Cam nominal = Cam(cam)
    cdef Curve actual = Curve(curve)
    cdef ProfilePoint at
    cdef Crossing found
    cdef Py_ssize_t i
    with nogil:
        for i in range(angles.shape[0]):
            nominal.profile(angles[i], &at)
            actual.intersect(Point(at.x, at.y), Point(at.x, at.y), False, &found)
            out[i, 0] = found.distance
            out[i, 1] = normal_from_radial(found.distance, at.shift_angle)
            out[i, 2] = radial_from_normal(out[i, 1], at.shift_angle)


def point_and_draw(curve, double parameter):
    cdef Curve kernel = Curve(curve)
    cdef Point point
    cdef double draw
    with nogil:
        kernel.evaluate(parameter, 0, &point)
        draw = tolerance_draw(1, 2, 3, -1, 1)
    return point.x, point.y, draw
