/// The feed drive of Zhang et al. 2022: conjugate cams swing a rocker, which turns a crank through a link in space.
///
/// The rocker turns about z at the origin, and its angle runs from +x to +y. The crank turns about an axis parallel to
/// x through the pivot, and its angle runs from +z to +y. The link has a ball joint at each end.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "camcore/conjugate.hpp"
#include "camcore/export.hpp"

namespace camcore {

/// The paper's symbols are in brackets. The two angles are those at zero displacement, and set the link's length.
struct FeedLinkage {
  double rocker_length;  ///< [l_a]
  double rocker_angle;   ///< [delta_0]
  double crank_length;   ///< [l_q]
  double crank_angle;    ///< [beta_0]
  double crank_offset;   ///< From the pivot along -x to the plane of the crank's pin [l_qb].
  double pivot_x;        ///< [l_x]
  double pivot_y;
  double pivot_z;
};

struct LinkageCheck {
  /// Between the link and the plane that it cannot push the crank out of. It is 0 at a dead point.
  Extreme min_transmission_angle;
  /// The rocker's swings, before and beyond its stroke, at which the link can turn the crank no farther.
  std::vector<double> dead_points;
  /// Its swings within the stroke at which the crank stops and turns back.
  std::vector<double> reversals;
};

namespace detail {
struct FeedModel;
}

/// The parameters are the pair's, the linkage's dimensions, and "link_length" in the place of "crank_angle". With a
/// `fitted_link`, which is adjusted at assembly to set the crank's start, it is the other way round. The outputs are
/// "crank", its turn from the nominal start, and the pair's "clearance".
class CAMCORE_API FeedDrive final : public Mechanism {
 public:
  /// Throws `DesignError` if the stroke passes a dead point.
  FeedDrive(const ConjugateCams& pair, const FeedLinkage& linkage, bool fitted_link = false);

  double link_length() const;
  /// The crank's turn for a swing of the rocker. NaN beyond a dead point.
  double crank_turn(double swing) const;
  LinkageCheck check() const;

  const std::vector<Quantity>& parameters() const override;
  const std::vector<Quantity>& outputs() const override;
  std::vector<double> dimensions() const override;
  std::vector<double> joints() const override;
  void nominal(std::size_t output, int derivative, Span<const double> angles, double* values,
               const Execution& execution = {}) const override;
  void sensitivities(std::size_t output, int derivative, Span<const std::size_t> parameters, Span<const double> angles,
                     double* rows, const Execution& execution = {}) const override;
  std::unique_ptr<Simulator> simulator(std::size_t output, Span<const double> angles,
                                       const Execution& execution = {}) const override;

 private:
  std::shared_ptr<const detail::FeedModel> model_;
};

/// The rocker's motion that gives the crank this one, in the sense in which a rise of the rocker turns it.
CAMCORE_API Segment rocker_motion(const Motion& crank, const FeedLinkage& linkage);

}  // namespace camcore
