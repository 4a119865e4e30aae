"""Is a network more cohesive than chance? Compare it with null models, on a Dask cluster."""

import numpy as np
from dask.distributed import Client, LocalCluster

import kscc_numba as kscc


def null_model(seed, sources, targets):
    """Shuffle the targets of a directed graph. That keeps every degree, but for a few loops."""
    shuffled = np.random.default_rng(seed).permutation(targets)
    return kscc.Graph.from_edges(sources, shuffled, parallel_edges=True)


def null_hierarchies(client, sources, targets, count):
    """Build and solve each graph on a worker; only the results travel back."""
    sources, targets = client.scatter([sources, targets], broadcast=True)
    graphs = client.map(null_model, range(count), sources=sources, targets=targets)
    return client.gather(client.map(kscc.edge_hierarchy, graphs, workers=1))


def local_cluster():
    """Start two worker processes that only this machine can reach."""
    # Without a dashboard Dask still serves status pages, on all interfaces unless told otherwise.
    pages = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs=pages,
    )


if __name__ == "__main__":
    sources = np.repeat(np.arange(1000), 4)
    targets = (sources + np.tile([1, 2, 3, 4], 1000)) % 1000
    observed = kscc.edge_hierarchy(kscc.Graph.from_edges(sources, targets))  # fills the cache too
    with local_cluster() as cluster, Client(cluster) as client:
        nulls = null_hierarchies(client, sources, targets, 20)
    chance = np.mean([hierarchy.cohesion.mean() for hierarchy in nulls])
    print(f"mean cohesion {observed.cohesion.mean():.2f}, by chance {chance:.2f}")
