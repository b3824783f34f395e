"""Campaigns: plan slices, run workers, hand the results to the catalog."""
