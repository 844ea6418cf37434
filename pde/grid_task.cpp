#include "pde/grid_task.hpp"

namespace wicker::pde {

double GridTask::nodes() const {
  double product = 1;
  for (const int count : cells) product *= count + 1;
  return product;
}

double GridTask::cost() const { return nodes() * passes; }

}  // namespace wicker::pde
