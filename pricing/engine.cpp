#include "pricing/engine.hpp"
