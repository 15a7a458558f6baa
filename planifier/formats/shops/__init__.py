"""Third stage: a proposal becomes an instance, with notes on what was left out or is in doubt."""
