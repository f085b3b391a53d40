"""Many demands that share one network: linear programs over routes, found as they are needed."""
