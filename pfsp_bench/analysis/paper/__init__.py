"""The verdicts on Huang and Wang (2006)."""
