"""Campaigns: pairs -> subject and oracle -> tallies, in shards that can run anywhere."""
