"""Published figures and claims, as data with sources."""
