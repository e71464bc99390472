"""From runs to DataFrames of errors, comparisons and verdicts. Nothing here touches files."""
