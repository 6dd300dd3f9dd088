"""What the client of a Dask cluster checks for itself."""

import logging
from types import SimpleNamespace

import pytest

from hffavrp.errors import Abandoned, InputError
from verify.campaigns.cluster import _confirming, cluster_workers


@pytest.fixture
def scheduler():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, processes=False, **options) as cluster:
        yield cluster.scheduler


@pytest.mark.parametrize(
    ("operation", "handler", "message"),
    [
        ("identity", lambda: {}, "does not understand distributed"),
        ("versions", lambda packages: {"packages": {"distributed": "1.0"}}, "has distributed 1.0"),
    ],
)
def test_another_version_of_dask_is_named_as_that(operation, handler, message, scheduler, request):
    request.addfinalizer(lambda: logging.disable(logging.NOTSET))
    scheduler.handlers[operation] = handler
    with pytest.raises(InputError, match=f"{message}.*same versions"):
        cluster_workers(scheduler.address, "").__enter__()


def test_a_fault_on_a_worker_counts_only_if_it_recurs_alone():
    campaign = SimpleNamespace(subject=SimpleNamespace(name="f"))

    def confirmed(*kinds):
        tallies = (SimpleNamespace(failure=k and SimpleNamespace(kind=k, detail=k)) for k in kinds)
        return _confirming(lambda *_: next(tallies))(campaign, None).failure

    assert confirmed("raised", "raised").kind == "raised"
    assert confirmed("hung", None) is None
    with pytest.raises(Abandoned, match="f raised while other copies"):
        confirmed("raised", None)
