// A wall passes obliquely between the nodes. Those beyond it are pinned to the value B that it holds. A node
// i before it sees, at each neighbour j beyond, the value that a straight line through the wall would have,
// u_j - B_j = (u_i - B_i) margin_j / margin_i (Gibou and others, 2002). That adds the stiffness
// -(L min(margin, 0))_i / margin_i to its diagonal, and nothing else.
#pragma once

#include "pde/events/stage.hpp"

namespace wicker::pde {

class Stepper;
struct TimeStep;

/// A node with a term on its diagonal.
struct Spring {
  std::ptrdiff_t at;
  double stiffness;
};

/// What the transpose of one step needs.
struct WallRecord {
  std::vector<Spring> springs;
  std::vector<Snapshot> slopes;  ///< (v - B) / margin at the springs, for each hold.
};

/// The wall of the stage's timeline, step by step.
class WallAction {
 public:
  WallAction(Stage& stage, Stepper& stepper);

  /// Takes from each held field the shares of others that it is held to, or gives them back. The excess that
  /// is left is held to cash alone, so the other fields need not take the same steps. Both sides must have
  /// the same shares.
  void set_apart(bool apart, Fields& values);
  /// The transpose of giving them back, or of taking them.
  void set_masses_apart(bool apart, Fields& masses);
  [[nodiscard]] bool is_apart() const { return is_apart_; }

  /// Finds the wall at the implicit time of the stepper's step. `record` may be null.
  void place(const TimeStep& step, WallRecord* record);
  /// Pins the loaded field, and returns the source that pulls its other nodes.
  const Field& hold(const Wall::Hold& hold, const Fields& values, bool keeps_bound);
  /// After the solve.
  void note_slopes(const Wall::Hold& hold, WallRecord& record) const;

  /// For the transpose: finds the wall again.
  void replace(const TimeStep& step, const WallRecord& record);
  /// Sets the stiffness of the level.
  void stiffen();
  /// Given the rate at which the loaded mass was absorbed, books what the wall pays, and adds to the sources
  /// of the fields that take the mass over.
  void release(const Wall::Hold& hold, const Field& absorbed, Fields& sources, Findings& findings);

 private:
  struct Side {
    double sign;  ///< 1 for the lower level.
    double level;
    Field margin;  ///< Positive before the wall.
  };

  [[nodiscard]] std::span<const Share> shares_of(const Affine& value) const {
    return is_apart_ ? std::span<const Share>() : value.shares;
  }
  void measure(const TimeStep& step);
  void look(const Side& side);
  [[nodiscard]] const Field& margin() const { return sides_.size() == 1 ? sides_[0].margin : nearest_; }
  /// 1 where a side is the nearer one. Give it back to the stage.
  [[nodiscard]] Field share_of(const Side& side);
  void pull_back_margin(const Wall::Hold& hold, Sensitivity& sensitivity);

  Stage& stage_;
  Stepper& stepper_;
  const Wall& wall_;
  std::vector<Side> sides_;
  Field nearest_;
  Field target_;
  Field pull_;
  bool is_apart_ = false;
  double unit_ = 1;  ///< Of cash, at the step's implicit time.
  const TimeStep* step_ = nullptr;
  const WallRecord* record_ = nullptr;
};

}  // namespace wicker::pde
