"""The implementations a campaign can judge: built in, a Python function, or any program."""
