"""Maps of MNIST, as JSON.

    umap_map.py umap SAMPLES.npz      times umap-learn on one thread, and scores its map
    umap_map.py score MAP.npz         scores a map
"""

import json
import sys
import time

import numpy as np
from sklearn.neighbors import NearestNeighbors


def agreement(xy, classes):
    """The share of each sample's ten nearest others on the map that have its class."""
    neighbours = NearestNeighbors(n_neighbors=10).fit(xy).kneighbors(return_distance=False)
    return float((classes[neighbours] == classes[:, None]).mean())


task, path = sys.argv[1:]
points, classes = (np.load(path)[name] for name in ("points", "classes"))
seconds = None
if task == "umap":
    from umap import UMAP

    # Numba compiles at the first call, which is not counted. Fewer samples would take another path.
    UMAP(n_epochs=11).fit(points[:4200])
    start = time.process_time()
    points = UMAP().fit_transform(points)
    seconds = time.process_time() - start
print(json.dumps({"seconds": seconds, "agreement": agreement(points, classes)}))
