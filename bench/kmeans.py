"""scikit-learn's KMeans on the samples of an .npz file. Prints the clusters as JSON."""

import json
import sys

import numpy as np
from sklearn.cluster import KMeans
from sklearn.preprocessing import minmax_scale

path, clusters, kind = sys.argv[1:]
samples = np.load(path)["samples"]
if kind == "table":
    samples = minmax_scale(samples)
print(json.dumps(KMeans(int(clusters), n_init=10, random_state=0).fit_predict(samples).tolist()))
