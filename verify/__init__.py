"""The judge: oracles, campaigns and reports about the exchange distance.

`assert_exact` and the `verify` command are the public interface; the submodules are not.
"""

from verify.assertion import assert_exact

__all__ = ["assert_exact"]
