"""The operators. Campaigns, judging and reports know an operator only through `base`."""
