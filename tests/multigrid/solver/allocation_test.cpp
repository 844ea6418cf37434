#include <doctest/doctest.h>

#include <set>

#include "multigrid/cycle/hierarchy.hpp"
#include "multigrid/threads/team.hpp"
#include "tests/allocations.hpp"

namespace wicker::multigrid {
namespace {

/// Fields do not come from operator new.
std::set<const double*> fields_of(const Hierarchy& hierarchy) {
  std::set<const double*> fields;
  for (const Level& level : hierarchy.levels()) {
    for (const Field* field : {&level.u, &level.rhs, &level.scratch, &level.field}) {
      if (field->owns_memory()) fields.insert(field->data());
    }
  }
  return fields;
}

TEST_CASE("time steps and cycles allocate nothing") {
  run_team(2, [](const Member&) {});  // A caller's threads are started once.
  for (const int cells : {4, 32}) {
    const long at_start = allocations;
    Hierarchy hierarchy({uniform_axis(64, 4), uniform_axis(cells, 4), uniform_axis(cells, 4)}, 1,
                        {.cycle_index = 2, .constrained = true, .threads = 2});
    REQUIRE(allocations > at_start);
    hierarchy.finest().stiffness = Field(hierarchy.finest().u.size());
    const std::set<const double*> fields = fields_of(hierarchy);
    const long before = allocations;
    for (const Constraint constraint : {Constraint::none, Constraint::obstacle, Constraint::pinned}) {
      hierarchy.set_coefficients(std::array{1.0, 0.9, 1.1});
      hierarchy.set_identity(1.5);
      hierarchy.set_constraint(constraint);
      hierarchy.cycle();
      hierarchy.cycle(Measure::residual);
      hierarchy.residual_norm();
    }
    const long after = allocations;
    CHECK(after == before);
    CHECK((fields_of(hierarchy) == fields));
  }
}

}  // namespace
}  // namespace wicker::multigrid
