"""The offline generator of quantile tables."""
