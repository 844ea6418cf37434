#include "tools/mpi/service.hpp"

#include <exception>
#include <memory>

#include "tools/book/wire.hpp"

namespace wicker::tools {
namespace {

Service trade_service(const Settings& settings, int threads) {
  return [pricer = std::make_shared<SharedPricer>(settings, threads)](const std::string& task,
                                                                      const pde::KeepGoing&) {
    Trade trade;
    wire::unpack(task, trade);
    return wire::pack((*pricer)(trade));
  };
}

Service grid_service(const Trade& trade, Options options, int threads) {
  options.threads = threads;
  options.progress = {};
  return [trade, options, executor = pde::Executor()](const std::string& task,
                                                      const pde::KeepGoing& keep_going) mutable {
    std::vector<pde::GridTask> grids;
    wire::unpack(task, grids);
    std::string error;
    std::vector<std::optional<pde::GridOutcome>> outcomes;
    try {
      if (!executor) executor = pricing::grid_worker(trade, options);
      outcomes = executor(grids, keep_going);
    } catch (const std::exception& fault) {
      error = std::string("a rank could not solve its grids: ") + fault.what();
    }
    return wire::pack(error, outcomes);
  };
}

}  // namespace

Service make_service(const Session& session, int cores) {
  const int threads = session.threads(cores);
  return session.trade ? grid_service(*session.trade, session.settings.options, threads)
                       : trade_service(session.settings, threads);
}

}  // namespace wicker::tools
