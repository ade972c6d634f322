"""Times one peer once and prints JSON.

    peer.py pipeline FOLDER RECIPE METHOD SEED
    peer.py kmeans FOLDER SEED
    peer.py umap FOLDER SEED
    peer.py product N K M
"""

import json
import resource
import sys
import time
from dataclasses import replace

import numpy as np
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_info

import oensc


def on_mnist(folder, seed, cluster):
    x, y, shape = oensc.load("mnist", folder)
    order = np.random.default_rng(1000 + seed).permutation(len(y))
    x, y = x[order].astype(np.float32), y[order].astype(int)
    start, used = time.perf_counter(), time.process_time()
    labels = cluster(x, shape)
    seconds, used = time.perf_counter() - start, time.process_time() - used
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"seconds": seconds, "cpuSeconds": used, "acc": oensc.accuracy(y, labels), "megabytes": peak}


def pipeline(folder, recipe, method, seed):
    settings = replace(oensc.RECIPES[recipe]["mnist"], method=method)
    return on_mnist(folder, int(seed), lambda x, shape: oensc.cluster(x, shape, 10, settings, int(seed))[0])


def kmeans(folder, seed):
    return on_mnist(folder, int(seed), lambda x, _: KMeans(10, n_init=10, random_state=int(seed)).fit_predict(oensc.unit(x)))


def umap(folder, seed):
    """K-means on UMAP's plane, both with their defaults."""
    from umap import UMAP

    # Numba compiles at the first call, which is not counted. Fewer samples would take another path.
    UMAP(n_epochs=11, random_state=0).fit(np.random.default_rng(0).random((4200, 784), np.float32))
    means = KMeans(10, n_init=10, random_state=int(seed))
    return on_mnist(folder, int(seed), lambda x, _: means.fit_predict(UMAP(random_state=int(seed)).fit_transform(x)))


def product(*sizes):
    n, k, m = map(int, sizes)
    rng = np.random.default_rng(0)
    a, b = rng.random((n, k), np.float32), rng.random((k, m), np.float32)
    laps = []
    for _ in range(300):
        start = time.perf_counter()
        a @ b
        laps.append(time.perf_counter() - start)
    blas = [f"{i['internal_api']} {i['version']} {i.get('architecture', '')}" for i in threadpool_info() if i["user_api"] == "blas"]
    return {"gflops": 2 * n * k * m / np.median(laps) / 1e9, "blas": ", ".join(blas)}


print(json.dumps({"pipeline": pipeline, "kmeans": kmeans, "umap": umap, "product": product}[sys.argv[1]](*sys.argv[2:])))
