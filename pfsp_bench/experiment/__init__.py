"""From a config to a folder of runs: plan, execute, store."""
