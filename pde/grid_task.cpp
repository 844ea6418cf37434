#include "pde/grid_task.hpp"

#include <algorithm>

namespace wicker::pde {

double GridTask::nodes() const {
  double product = 1;
  for (const int count : cells) product *= count + 1;
  return product;
}

double GridTask::cost() const { return nodes() * std::max(steps, 1) * step_factor; }

}  // namespace wicker::pde
