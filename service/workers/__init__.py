"""Where a request's work runs, and what a worker process holds."""
