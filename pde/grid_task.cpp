#include "pde/grid_task.hpp"
