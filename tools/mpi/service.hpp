// What a rank does with a task: the same calls that the threaded program makes, with bytes on either side.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tools/book/outcome.hpp"

namespace wicker::tools {

/// What the tasks to come have in common.
struct Session {
  Settings settings{};
  /// With a trade, a task is a list of its GridTasks, and the answer is an error text and their outcomes.
  /// Without, a task is a Trade and whether its price alone will do, and the answer its Outcome.
  std::optional<Trade> trade{};

  [[nodiscard]] int threads(int cores) const {
    return settings.options.threads > 0 ? settings.options.threads : cores;
  }
  /// The tasks that a rank works on at once. A list of grids keeps all of its threads busy.
  [[nodiscard]] int seats(int cores) const { return trade ? 1 : threads(cores); }
};

/// Answers a task. It may be called from `seats` threads at once.
using Service = std::function<std::string(const std::string& task, const pde::KeepGoing&)>;

[[nodiscard]] Service make_service(const Session& session, int cores);

}  // namespace wicker::tools
