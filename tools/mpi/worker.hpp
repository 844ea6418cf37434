#pragma once

#include "tools/mpi/messenger.hpp"

namespace wicker::tools {

/// The life of every rank but the first: answers tasks until it is told to stop. It touches no file.
void serve(Messenger& messenger);

}  // namespace wicker::tools
