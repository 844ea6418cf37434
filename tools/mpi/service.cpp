#include "tools/mpi/service.hpp"

#include <exception>
#include <memory>
#include <mutex>

#include "tools/book/wire.hpp"
#include "tools/input/market/surface_pool.hpp"

namespace wicker::tools {
namespace {

/// Prices the trades that one rank is sent. Equal quotes share their fit, as they do on the rank that read
/// them.
class TradeService {
 public:
  TradeService(const Settings& settings, int threads) : pricer_(settings, threads) {}

  std::string answer(const std::string& task) {
    Trade trade;
    bool price_only = false;
    wire::unpack(task, trade, price_only);
    std::unique_lock lock(sharing_);
    surfaces_.share(trade.vols);
    lock.unlock();
    return wire::pack(pricer_(trade, price_only));
  }

 private:
  SharedPricer pricer_;
  std::mutex sharing_;
  SurfacePool surfaces_;
};

Service trade_service(const Settings& settings, int threads) {
  return [service = std::make_shared<TradeService>(settings, threads)](
             const std::string& task, const pde::KeepGoing&) { return service->answer(task); };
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
