// A disk cam's follower to first and second order in the deviations.
#include <algorithm>
#include <cmath>

#include "motion/displacement.hpp"
#include "motion/model.hpp"
#include "planar/as_built.hpp"
#include "planar/model.hpp"
#include "support/buffers.hpp"
#include "support/require.hpp"

namespace camcore {
namespace detail {
namespace {

/// The equivalent linkage of Chang 2007, section 3.5.1: the outline is its circle of curvature, grown by the normal
/// error, and the linkage's closure is expanded to second order in the follower's error.
class SecondOrder final : public Simulator {
 public:
  SecondOrder(std::shared_ptr<const CamModel> cam, Span<const double> angles) : cam_(std::move(cam)), angles_(angles) {
    cam_->require_sound();
  }

  void run(const Deviation* deviations, std::size_t count, double* errors, const Execution& execution) const override {
    for (std::size_t sample = 0; sample < count; ++sample) {
      const Deviation* own = deviations + sample * cam_->parameters.size();
      const Build build = cam_->build(own);
      const bool possible = cam_->possible(build);
      double* error = errors + sample * angles_.size();
      for_angles(angles_, execution, [&](std::size_t first, std::size_t length) {
        deviation_at(own[0], &angles_[first], length, error + first);
        for (std::size_t i = first; i < first + length; ++i)
          error[i] = possible ? at(build, wrap(angles_[i]), error[i]) : kNaN;
      });
    }
  }

 private:
  double at(const Build& build, double angle, double radial_error) const {
    const PieceData& piece = piece_at(cam_->data.motion, angle);
    const Station station = cam_->station(piece, angle);
    const double sense = cam_->data.sense;
    const double curvature = station.turning / station.speed;
    // Eq. 3.106, rearranged so that it holds where the outline is straight.
    const double lean = 2 * radial_error * sincos(station.shift_angle).cos + curvature * radial_error * radial_error;
    const double normal_error = lean / (1 + sqrt(1 + curvature * lean));

    Surface<double> surface{station.contact.point, station.contact.normal};
    decentre(surface, build, sense, angle);
    const SinCos<double> advance = sincos(build.phase * -sense);
    using Series = Jet<double, 2>;
    const auto series = [&](const Vec<double>& vector) {
      const Vec<double> turned = rotated(vector, advance);
      return Vec<Series>{turned.x, turned.y};
    };
    const Vec<Series> point = series(surface.point);
    const Vec<Series> normal = series(surface.normal);
    const Series position = Series::variable(cam_->data.rest + displacement<0>(piece, angle).value());
    // The follower's gap to the circle, times the curvature.
    const Series gap = with_follower(cam_->data.kind, build.dimensions, [&](const auto& built) {
      if constexpr (std::decay_t<decltype(built)>::kFlat) {
        const FaceLine<Series> face = built.face(position);
        return (face.distance - dot(face.normal, point) - normal_error) * curvature + dot(face.normal, normal) - 1.0;
      } else {
        const Vec<Series> offset = built.centre(position) - point;
        const double reach = built.radius + normal_error;
        return (dot(offset, offset) - reach * reach) * curvature + (dot(normal, offset) - reach) * 2.0;
      }
    });
    const double root = sqrt(gap.term[1] * gap.term[1] - 4 * gap.term[0] * gap.term[2]);
    return -2 * gap.term[0] / (gap.term[1] + std::copysign(root, gap.term[1]));
  }

  std::shared_ptr<const CamModel> cam_;
  Span<const double> angles_;
};

}  // namespace

void sensitivity_series(const CamData& data, double angle, Span<const std::size_t> wanted, Jet<double, 2>* series) {
  const Jet<double, 3> lift = displacement<3>(data.motion, angle);
  const auto turn = sincos(Jet<double, 2>::variable(angle) * -data.sense);
  with_follower(data, [&](const auto& follower) {
    const auto nominal = contact(data, follower, lift);
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      const auto meeting = varied_meeting(data, follower, nominal, turn, wanted[k]);
      series[k] = meeting.position.slope() - lift.derivative() * meeting.delay.slope();
    }
  });
}

void sensitivity_rows(const CamData& cam, int derivative, Span<const std::size_t> wanted, Span<const double> angles,
                      std::size_t stride, double* rows) {
  if (derivative == 0) {
    return kernels().sensitivities(cam, angles.data(), angles.size(),
                                   {wanted.data(), wanted.size(), stride, rows, nullptr, nullptr});
  }
  std::vector<Jet<double, 2>> series(wanted.size());
  for (std::size_t i = 0; i < angles.size(); ++i) {
    sensitivity_series(cam, angles[i], wanted, series.data());
    for (std::size_t k = 0; k < series.size(); ++k) rows[k * stride + i] = derivative_of(series[k], derivative);
  }
}

}  // namespace detail

void DiskCam::nominal(std::size_t output, int derivative, Span<const double> angles, double* values,
                      const Execution& execution) const {
  using namespace detail;
  require_nominal(*this, output, derivative, angles, values);
  for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      values[i] = derivative_of(displacement<2>(model_->data.motion, angles[i]) + model_->data.rest, derivative);
    }
  });
}

void DiskCam::sensitivities(std::size_t output, int derivative, Span<const std::size_t> parameters,
                            Span<const double> angles, double* rows, const Execution& execution) const {
  using namespace detail;
  require_sensitivities(*this, output, derivative, parameters, angles, rows);
  for_angles(angles, execution, [&](std::size_t first, std::size_t count) {
    sensitivity_rows(model_->data, derivative, parameters, {&angles[first], count}, angles.size(), rows + first);
  });
}

std::unique_ptr<Simulator> DiskCam::second_order(std::size_t /*output*/, Span<const double> angles) const {
  return std::make_unique<detail::SecondOrder>(model_, angles);
}

}  // namespace camcore
