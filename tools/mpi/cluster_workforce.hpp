#pragma once

#include "tools/book/workforce.hpp"
#include "tools/mpi/messenger.hpp"

namespace wicker::tools {

/// All the ranks of the job, as rank 0 sees them. Its end sends the others home.
class ClusterWorkforce final : public Workforce {
 public:
  explicit ClusterWorkforce(Messenger& messenger) : messenger_(messenger) {}
  ~ClusterWorkforce() override;

  [[nodiscard]] Outcome price_alone(const Trade& trade, const Settings& settings) override;
  void price_book(BookQueue& queue, const Settings& settings) override;

 private:
  Messenger& messenger_;
};

}  // namespace wicker::tools
